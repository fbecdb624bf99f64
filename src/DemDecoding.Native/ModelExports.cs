using System.Runtime.InteropServices;
using DemDecoding.Experiments;
using DemDecoding.Files;
using DemDecoding.Models;

namespace DemDecoding.Native;

/// <summary>Builds a decoder from a model and <see cref="Settings"/>, and reads the model back.</summary>
internal static unsafe class ModelExports
{
    /// <summary>Checks settings, and the size of matrices before the caller spends memory on converting them.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_check")]
    public static Status Check(byte* settings, long detectors, long observables, long mechanisms, long ones) =>
        Boundary.Guard(() =>
        {
            var limits = new Settings(settings).Limits;
            RequireWithin(limits.MaxDetectors, detectors, "detectors");
            RequireWithin(limits.MaxObservables, observables, "observables");
            RequireWithin(limits.MaxMechanisms, mechanisms, "mechanisms");
            RequireWithin(limits.MaxTargets, ones, "nonzero entries");
        });

    /// <summary>Reads the content of a <c>.dem</c> file, which messages call by the given name.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_from_text")]
    public static Status FromText(byte* settings, byte* name, byte* content, long length, nint* decoder) =>
        Boundary.Guard(() =>
        {
            var chosen = new Settings(settings);
            var limits = chosen.Limits;
            using var input = new TextInput(
                new UnmanagedMemoryStream(content, length), Marshal.PtrToStringUTF8((nint)name)!, limits.MaxLineLength);
            *decoder = Boundary.NewHandle(new Decoder(DemParser.Parse(input, limits), chosen.Options));
        });

    /// <summary>Takes H and L as compressed sparse columns.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_from_matrices")]
    public static Status FromMatrices(
        byte* settings,
        int mechanisms,
        double* priors,
        int detectors,
        int* checkStarts,
        int* checkRows,
        int observables,
        int* observableStarts,
        int* observableRows,
        nint* decoder) => Boundary.Guard(() =>
        {
            var model = DetectorErrorModel.FromMatrices(
                Matrix(detectors, mechanisms, checkStarts, checkRows),
                Matrix(observables, mechanisms, observableStarts, observableRows),
                new ReadOnlySpan<double>(priors, mechanisms));
            *decoder = Boundary.NewHandle(new Decoder(model, new Settings(settings).Options));
        });

    /// <summary>
    /// Writes the numbers of detectors, observables and errors. The reply is a line of settings, and a line for each
    /// warning.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_describe")]
    public static Status Describe(nint handle, int* counts) => Boundary.Guard(() =>
    {
        var decoder = Boundary.Target<Decoder>(handle);
        var model = decoder.Model;
        Copy([model.DetectorCount, model.ObservableCount, model.ErrorCount], counts);
        Boundary.Reply(string.Join('\n', [decoder.Options.ToString(), .. decoder.Warnings]));
    });

    /// <summary>The reply is the revision of the decoder's answers.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_revision")]
    public static Status Revision() => Boundary.Guard(() => Boundary.Reply(DecoderRevision.Current));

    /// <summary>Writes the probability of each error, before merging.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_error_priors")]
    public static Status ErrorPriors(nint handle, double* priors) =>
        Boundary.Guard(() => Copy(Boundary.Target<Decoder>(handle).Model.ErrorPriors, priors));

    /// <summary>Writes the numbers of mechanisms and of the ones in H and in L, which unrolls the model.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_measure_matrices")]
    public static Status MeasureMatrices(nint handle, int* counts) => Boundary.Guard(() =>
    {
        var model = Boundary.Target<Decoder>(handle).Model;
        Copy([model.MechanismCount, model.CheckMatrix.NonzeroCount, model.ObservableMatrix.NonzeroCount], counts);
    });

    /// <summary>Writes the merged model into arrays laid out as <see cref="FromMatrices"/> takes them.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_to_matrices")]
    public static Status ToMatrices(
        nint handle, double* priors, int* checkStarts, int* checkRows, int* observableStarts, int* observableRows) =>
        Boundary.Guard(() =>
        {
            var model = Boundary.Target<Decoder>(handle).Model;
            Copy(model.Priors, priors);
            Copy(model.CheckMatrix.ColumnStarts, checkStarts);
            Copy(model.CheckMatrix.RowIndices, checkRows);
            Copy(model.ObservableMatrix.ColumnStarts, observableStarts);
            Copy(model.ObservableMatrix.RowIndices, observableRows);
        });

    private static void RequireWithin(int limit, long count, string things)
    {
        if (count > limit)
            throw new InvalidInputException($"{count} {things} pass the limit of {limit}. {ModelLimits.Advice}");
    }

    private static SparseBinaryMatrix Matrix(int rowCount, int columnCount, int* starts, int* rows) =>
        SparseBinaryMatrix.FromColumns(
            rowCount,
            Enumerable.Range(0, columnCount).Select(column =>
                new ReadOnlySpan<int>(rows, starts[columnCount])[starts[column]..starts[column + 1]].ToArray()));

    private static void Copy<T>(ReadOnlySpan<T> values, T* target)
        where T : unmanaged => values.CopyTo(new Span<T>(target, values.Length));
}

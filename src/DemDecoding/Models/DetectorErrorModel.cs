using System.Collections.ObjectModel;
using System.Globalization;
using System.Runtime.InteropServices;
using DemDecoding.Files;
using DemDecoding.Models;

namespace DemDecoding;

/// <summary>
/// Independent errors, each with a probability and the detectors and observables that it flips. Immutable.
/// </summary>
/// <remarks>
/// There are two numberings. <i>Errors</i> are the <c>error</c> instructions, with the loops unrolled. <i>Columns</i>
/// are what is left once errors with equal targets are merged, and those that never happen or flip nothing are dropped.
/// </remarks>
public sealed class DetectorErrorModel
{
    private readonly Lazy<MergedModel> merged;

    internal DetectorErrorModel(RolledModel rolled)
    {
        Rolled = rolled;
        merged = new Lazy<MergedModel>(() => new MergedModel(rolled, rolled.Unroll()));
        Warnings = rolled.Limits.KeepsLoopsRolled && rolled.Loops.Count > 0
            ? FindWarnings(new MergedModel(rolled, rolled.Stored), rolled.NumberOf)
            : FindWarnings(Merged, error => error);
    }

    /// <summary>The number of detectors: the bits in a shot's detection events.</summary>
    public int DetectorCount => Rolled.DetectorCount;

    /// <summary>The number of logical observables: the bits in a prediction.</summary>
    public int ObservableCount => Rolled.ObservableCount;

    /// <summary>The number of errors, which a correction and each shot's priors count.</summary>
    public int ErrorCount => Rolled.ErrorCount;

    /// <summary>The probability of each error, as it was written.</summary>
    public ReadOnlySpan<double> ErrorPriors => Merged.ErrorPriors;

    /// <summary>The number of columns.</summary>
    public int ColumnCount => Merged.Priors.Length;

    /// <summary>The probability of each column: above 0 and at most 1.</summary>
    public ReadOnlySpan<double> ColumnPriors => Merged.Priors;

    /// <summary>H: the detectors of each column.</summary>
    public SparseBinaryMatrix CheckMatrix => Merged.Checks;

    /// <summary>L: the observables of each column.</summary>
    public SparseBinaryMatrix ObservableMatrix => Merged.Observables;

    /// <summary>An older name for <see cref="ColumnCount"/>.</summary>
    public int MechanismCount => ColumnCount;

    /// <summary>An older name for <see cref="ColumnPriors"/>.</summary>
    public ReadOnlySpan<double> Priors => ColumnPriors;

    /// <summary>What is legal in this model but probably not meant, such as an undetectable logical error.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RolledModel Rolled { get; }

    internal MergedModel Merged => merged.Value;

    /// <summary>Reads a file in Stim's <c>.dem</c> format, plain or gzipped.</summary>
    /// <exception cref="InvalidInputException">The file is not a model, or is past a limit.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static DetectorErrorModel Load(string path, ModelLimits? limits = null)
    {
        limits ??= ModelLimits.Default;
        using var input = TextInput.Open(path, limits.MaxLineLength);
        return DemParser.Parse(input, limits);
    }

    /// <summary>Reads text in Stim's <c>.dem</c> format.</summary>
    /// <exception cref="InvalidInputException">The text is not a model, or is past a limit.</exception>
    public static DetectorErrorModel Parse(string text, ModelLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        limits ??= ModelLimits.Default;
        using var input = TextInput.FromString(text, "The model", limits.MaxLineLength);
        return DemParser.Parse(input, limits);
    }

    /// <summary>
    /// Builds a model with one error for each column of H and L. Its own columns are those left after merging.
    /// </summary>
    public static DetectorErrorModel FromMatrices(
        SparseBinaryMatrix checks, SparseBinaryMatrix observables, ReadOnlySpan<double> priors)
    {
        ArgumentNullException.ThrowIfNull(checks);
        ArgumentNullException.ThrowIfNull(observables);
        if (checks.ColumnCount != priors.Length || observables.ColumnCount != priors.Length)
        {
            throw new ArgumentException($"The check matrix has {checks.ColumnCount} columns, the observable matrix "
                + $"has {observables.ColumnCount} and there are {priors.Length} priors. All three must agree.");
        }

        var errors = new ErrorList(priors.Length, checks.NonzeroCount + observables.NonzeroCount);
        List<int> targets = [];
        for (int column = 0; column < priors.Length; column++)
        {
            if (priors[column] is not (>= 0 and <= 1))
            {
                throw new ArgumentException(string.Create(
                    CultureInfo.InvariantCulture,
                    $"Prior {column} is {priors[column]}, not a probability from 0 to 1."));
            }

            targets.Clear();
            foreach (int observable in observables.Column(column))
                targets.Add(~observable);
            targets.Reverse();
            targets.AddRange(checks.Column(column));
            errors.Add(priors[column], CollectionsMarshal.AsSpan(targets));
        }

        return new DetectorErrorModel(new RolledModel(checks.RowCount, observables.RowCount, errors));
    }

    /// <summary>The same choice as some errors, such as a correction's, in the numbering of columns.</summary>
    /// <returns>The columns that an odd number of them were merged into, in order.</returns>
    public int[] ColumnsOf(IEnumerable<int> errors)
    {
        ArgumentNullException.ThrowIfNull(errors);
        var columns = errors.Select(error => Merged.MechanismOf[
            Arguments.Checked(error, error >= 0 && error < ErrorCount, "An error", $"from 0 to {ErrorCount - 1}")]);
        return ErrorList.Normalize(columns.Where(column => column >= 0).ToArray()).ToArray();
    }

    private static ReadOnlyCollection<string> FindWarnings(MergedModel model, Func<int, int> numberOf)
    {
        int undetectable = 0, first = 0;
        for (int mechanism = model.Priors.Length - 1; mechanism >= 0; mechanism--)
        {
            if (model.Checks.Column(mechanism).IsEmpty)
                (undetectable, first) = (undetectable + 1, mechanism);
        }

        List<string> warnings = [];
        if (undetectable > 0)
        {
            string others = undetectable > 1 ? $" It is one of {undetectable}." : "";
            warnings.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"The model holds an undetectable logical error: with probability {model.Priors[first]:G6}, error "
                + $"{numberOf(model.Representatives[first])} (counting from 0) flips "
                + $"L{model.Observables.Column(first)[0]} and no detector.{others}"));
        }

        if (model.Observables.RowCount == 0)
            warnings.Add("The model has no observables, so every prediction is empty and none can be wrong.");
        else if (model.ErrorPriors.Length == 0)
            warnings.Add("The model has no errors, so no shot can fail. If it is a circuit's, that has no noise.");
        return warnings.AsReadOnly();
    }
}

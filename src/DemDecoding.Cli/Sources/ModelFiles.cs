using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Files;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Models in <c>.dem</c> files, sampled by our own sampler.</summary>
internal sealed class ModelFiles(bool several)
    : PointFiles("--dem", several, "Sample from .dem files instead, which needs no Python.")
{
    public override IReadOnlyList<string> DefaultDecoders => ["demdec"];

    public override IEnumerable<SweepPoint> Points(PointRequest request) =>
        Described(request, takesRates: false).Select(file => Load(request, file.Path, file.Metadata));

    /// <summary>The text of a model that has been loaded. Opening a named pipe again would wait for ever.</summary>
    public static string Reread(string path) =>
        (Stamp(path).Length > 0 || FilePaths.IsDevice(FilePaths.Resolve(path)))
        && StimCircuit.ReadForStim(path) is { Length: > 0 } text
            ? text
            : throw new InvalidInputException($"{path} must be read twice here, and a pipe cannot be. Give a file.");

    public static SweepPoint Load(PointRequest request, string path, JsonObject metadata)
    {
        var stamp = Stamp(path);
        var model = new Reloadable<DetectorErrorModel>(() => DetectorErrorModel.Load(Unchanged(), request.Limits));

        // A pipe has no length, and cannot be read again.
        if (stamp.Length == 0)
            model = new(model.Value);
        return new ModelPoint(path, new ModelShotSource(model), model, _ => Reread(Unchanged()))
        {
            IsFile = true,
        }.ToPoint(request, metadata);

        string Unchanged() => stamp.Length == 0 || Stamp(path) == stamp
            ? path
            : throw new InvalidInputException($"{path} changed while its point was being sampled.");
    }

    private static (long Length, DateTime Written) Stamp(string path) =>
        new FileInfo(FilePaths.Resolve(path)) is { Exists: true } file && !FilePaths.IsDevice(file.FullName)
            ? (file.Length, file.LastWriteTimeUtc)
            : default;
}

using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>A point for each of some files, described by the file's name.</summary>
internal abstract class PointFiles(string flag, bool several, string description) : IPointSource
{
    private readonly Option<string[]> files = new(several ? flag + "s" : flag)
    {
        Description = description + (several ? " A name such as d=5,p=0.001 gives the metadata." : ""),
        HelpName = several ? "file ..." : "file",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = several,
    };

    public Option Selector => files;

    public IEnumerable<Option> Options => [];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public abstract IReadOnlyList<string> DefaultDecoders { get; }

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request) =>
        request.Distances.Count + request.ErrorRates.Count == 0
            ? Paths(request.Call).Select(path => Load(request, path, Describe(path)))
            : throw new UsageException(
                $"{files.Name} takes no distances or error rates: a file's name, such as d=5,p=0.001, gives them.");

    /// <summary>The files. Commas part them too, except where they are within a name.</summary>
    public IEnumerable<string> Paths(ParseResult call) => ExperimentFlags.RequirePaths(call.GetValue(files))
        .SelectMany(path => !File.Exists(path) && path.Split(',').All(File.Exists) ? path.Split(',') : [path]);

    protected abstract SweepPoint Load(PointRequest request, string path, JsonObject metadata);

    /// <summary>
    /// The terms of a name such as <c>d=5,p=0.001.stim</c>, as sinter reads them; else the name itself.
    /// </summary>
    private static JsonObject Describe(string path)
    {
        string name = Path.GetFileName(path), stem = name;
        foreach (string extension in (ReadOnlySpan<string>)[".gz", ".dem", ".stim"])
            stem = stem.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? stem[..^extension.Length] : stem;
        return Metadata.FromTerms(stem.Split(',')) ?? new JsonObject { ["file"] = name };
    }
}

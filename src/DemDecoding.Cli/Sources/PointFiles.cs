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

    public string Topic => "Your own circuits and models";

    public Option Selector => files;

    public virtual IEnumerable<Option> Options => [];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public abstract IReadOnlyList<string> DefaultDecoders { get; }

    public bool TakesSettings => true;

    public abstract IEnumerable<SweepPoint> Points(PointRequest request);

    /// <summary>The files. Commas part them too, except where they are within a name.</summary>
    public IEnumerable<string> Paths(ParseResult call) => ExperimentFlags.RequirePaths(call.GetValue(files))
        .SelectMany(path => !File.Exists(path) && path.Split(',').All(File.Exists) ? path.Split(',') : [path]);

    /// <summary>Each file, with the metadata in its name.</summary>
    protected IEnumerable<(string Path, JsonObject Metadata)> Described(PointRequest request, bool takesRates) =>
        request.Distances.Count == 0 && (takesRates || request.ErrorRates.Count == 0)
            ? Paths(request.Call).Select(path => (path, Term.OfFile(path)))
            : throw new UsageException(
                $"{files.Name} takes no distances or error rates: a file's name, such as d=5,p=0.001, gives them. "
                + "Only a noiseless circuit takes --p, with --noise.");
}

using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags that say which points and decoders to run, from whichever source.</summary>
internal sealed class PointOptions : IConverterFlags
{
    private readonly SourceFlags sources;
    private readonly Option<string[]> metadata;
    private readonly DecoderListFlags decoders;
    private readonly PostselectionFlags postselection;

    /// <param name="command">Gets the flags.</param>
    /// <param name="several">Whether it runs many points, and so spells its flags in the plural.</param>
    public PointOptions(Subcommand command, bool several)
    {
        sources = new SourceFlags(command, several);
        metadata = command.With(ExperimentFlags.Repeated(
            "--metadata", "key=value,...", "Adds to the metadata of every point, as in d=3,p=0.005."));
        command.Topic = "Decoders and post-selection";
        decoders = new DecoderListFlags(command, sources.All);
        postselection = new PostselectionFlags(command);
    }

    /// <summary>The files that the points are read from.</summary>
    public IEnumerable<string> Paths(ParseResult arguments) => sources.Paths(arguments);

    public StimCircuit? Converter(ParseResult arguments) => sources.Converter(arguments);

    /// <summary>Checks the flags at once, and builds each point only when it is asked for.</summary>
    /// <param name="arguments">The call.</param>
    /// <param name="terminal">Gets the warnings.</param>
    /// <param name="converts">Whether a circuit converts measurements, and so may stand beside a model.</param>
    /// <param name="moreDecoders">Gives decoders to run beside those that were named.</param>
    public IEnumerable<SweepPoint> Read(
        ParseResult arguments,
        Terminal terminal,
        bool converts = false,
        Func<PointRequest, ModelPoint, IEnumerable<IBatchDecoder>>? moreDecoders = null)
    {
        var source = sources.Chosen(arguments, converts);
        var request = sources.Request(arguments, terminal);
        var extra = Term.ToJson(ExperimentFlags.Terms(metadata.Name, arguments.GetValue(metadata)));
        var rules = postselection.Rules(arguments);
        foreach (var (key, rule) in rules)
            extra[key] = rule;

        request = decoders.AddTo(request, source);
        var points = source.Points(request with
        {
            Postselect = (point, described) => postselection.Choose(request, point, Extended(described)),
            MoreDecoders = moreDecoders ?? request.MoreDecoders,
        });
        return points.Select(point =>
        {
            if (rules.Count > 0 && point.Source is CodeShotSource)
                throw new UsageException("A code under code-capacity noise has nothing to post-select.");
            Extended(point.Metadata);
            return point;
        });

        JsonObject Extended(JsonObject described)
        {
            foreach (var (key, value) in extra)
                described[key] = value?.DeepClone();
            return described;
        }
    }
}

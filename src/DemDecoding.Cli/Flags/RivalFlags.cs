using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Cli;

/// <summary>The decoders that only recorded shots can have: stored predictions, and models learned from them.</summary>
internal sealed class RivalFlags(Subcommand command)
{
    private readonly Option<string[]> predictions = command.With(ExperimentFlags.Repeated(
        "--predictions", "name=file", "Another decoder's stored predictions for these shots; may be repeated."));

    private readonly Option<string> format =
        command.With(Flags.Format("--predictions_format", "The format of --predictions.", ShotFormat.ZeroOne));

    private readonly Option<bool> learn = command.With(Flags.Switch(
        "--learn", "Also run each decoder as NAME+learned: on each half of the shots, with a model of the other."));

    /// <summary>One of these flags that the call has, if any.</summary>
    public Option? Given(ParseResult arguments) => Array.Find<Option>([predictions, format, learn], arguments.IsGiven);

    public bool Learns(ParseResult arguments) => arguments.GetValue(learn);

    public List<(string Name, string Path)> Stored(ParseResult arguments) => [..
        from text in arguments.GetValue(predictions) ?? []
        select text.Split('=', 2) is [{ Length: > 0 } name, { Length: > 0 } path]
            ? (name, path)
            : throw new UsageException($"--predictions takes NAME=FILE, not '{text}'.")];

    /// <summary>The point's decoders with each of two learned models.</summary>
    public static IEnumerable<IBatchDecoder> Learned(
        PointRequest request, ModelPoint point, IReadOnlyList<ShotBlock> blocks, int threads)
    {
        string text = point.BestText();
        var given = DetectorErrorModel.Parse(text, request.Limits);
        return Decoders(0).Zip(Decoders(1), (even, odd) => new CrossValidatedDecoder(even, odd));

        List<IBatchDecoder> Decoders(int parity)
        {
            var learned = LearnedModel.Learn(
                text, given, CrossValidatedDecoder.Half(blocks, parity), threads, CancellationToken.None);
            foreach (string warning in learned.Warnings)
                request.Warn(warning);
            return CircuitDecoders.Build(request, point with { Model = new(learned.Model), Text = _ => learned.Text });
        }
    }

    public IEnumerable<IBatchDecoder> Load(ParseResult arguments, int observables) => Stored(arguments)
        .Select(stored => StoredPredictions.Load(stored.Name, stored.Path, arguments.GetFormat(format), observables));
}

using System.CommandLine;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>What <c>predict</c> and <c>count_mistakes</c> share: shots stream through the decoder in batches.</summary>
internal abstract class DecodingCommand : Subcommand
{
    /// <summary>
    /// A batch is large enough that threads seldom wait for one another, unless its shots are very wide.
    /// </summary>
    private const int ShotsPerThread = 1 << 14, BytesPerThread = 1 << 23, MostBatchBytes = 1 << 28;

    private readonly DecoderFlags decoderFlags;
    private readonly FileOption statisticsOutput, gapsOutput;

    protected DecodingCommand(string name, string description, ShotFormat defaultFormat, string outputDescription)
        : base(name, description)
    {
        ModelFlags = new ModelFlags(this);
        ShotFlags = new ShotFlags(this, defaultFormat);
        Output = With(FileOption.Output("--out", outputDescription));
        decoderFlags = new DecoderFlags(this);
        statisticsOutput = With(FileOption.Output("--stats_out", "Where to write, as JSON, what each stage did."));
        gapsOutput = With(FileOption.Output(
            "--gaps_out", "Where to write a line for each shot: the gap to the next logical class found, or inf."));
        With(Flags.Switch("--enable_correlations", "Ignored: correlations are always used."));
    }

    protected ModelFlags ModelFlags { get; }

    protected ShotFlags ShotFlags { get; }

    protected FileOption Output { get; }

    public static string ToJson(DecodingStatistics statistics) => Json.Object(json =>
    {
        json.WriteNumber("shots", statistics.Shots);
        json.WriteNumber("post_processed", statistics.PostProcessed);
        json.WriteNumber("mean_unreliable", statistics.MeanUnreliable);
        json.WriteNumber("mean_free", statistics.MeanFree);
        json.WriteNumber("stage1_failures", statistics.Stage1Failures);
        json.WriteNumber("stage2_failures", statistics.Stage2Failures);
        json.WriteNumber("mean_iterations_converged", statistics.MeanIterationsConverged);
        json.WriteNumber("unexplained", statistics.Unexplained);
    });

    /// <summary>Builds the decoder, after checking its flags so that a wrong call fails at once.</summary>
    protected Decoder BuildDecoder(ParseResult arguments, Terminal terminal)
    {
        var options = decoderFlags.Read(arguments);
        decoderFlags.Threads(arguments);
        return new Decoder(ModelFlags.Load(arguments, terminal), options);
    }

    /// <summary>Decodes every shot, hands each batch and its predictions on, and returns the number of shots.</summary>
    protected long DecodeAll(
        ParseResult arguments, Terminal terminal, Decoder decoder, Outputs outputs, Action<ShotFeed, ShotBatch> consume)
    {
        var model = decoder.Model;
        int threads = decoderFlags.Threads(arguments), size = BatchSize(model, threads);
        var statisticsText = arguments.GetValue(statisticsOutput) is { } path ? outputs.Text(path) : null;
        var gapsText = arguments.GetValue(gapsOutput) is { } gapsPath ? outputs.Text(gapsPath) : null;
        var allPredictions = new ShotBatch(size, model.ObservableCount);
        var allGaps = new double[gapsText is null ? 0 : size];
        DecodingStatistics statistics = default;

        using var feed = ShotFlags.Open(arguments, terminal, model, size);
        using (var progress = terminal.StartProgress("Decoding", outputs.StreamsResults))
        {
            while (feed.Next())
            {
                if (feed.Start == 0 && ShotPlausibility.SeemForeign(model, feed.Events))
                {
                    terminal.Warn($"The shots in {feed.Name} lack the correlations that the model predicts. "
                        + "They probably come from another model, or are in another format.");
                }

                var predictions = allPredictions.Slice(0, feed.Events.ShotCount);
                var gaps = allGaps.AsMemory(0, Math.Min(allGaps.Length, predictions.ShotCount));
                statistics += Decode(decoder, feed, predictions, gaps, threads);
                consume(feed, predictions);
                foreach (double gap in gaps.Span)
                    gapsText!.WriteLine(double.IsPositiveInfinity(gap) ? "inf" : $"{gap:G6}");
                progress.Report(feed.Fraction, $"Decoded {statistics.Shots} shots");
            }
        }

        if (statistics.Shots == 0)
            terminal.Warn($"There are no shots in {feed.Name}.");
        if (statistics.Unexplained > 0)
            terminal.Warn($"The model cannot explain {statistics.Unexplained} of the {statistics.Shots} shots.");
        statisticsText?.WriteLine(ToJson(statistics));
        return statistics.Shots;
    }

    private static int BatchSize(DetectorErrorModel model, int threads)
    {
        int bytesPerShot = 1 + ShotBatch.BytesFor(model.DetectorCount + model.ObservableCount);
        long bytes = Math.Min((long)BytesPerThread * threads, MostBatchBytes);
        return (int)Math.Clamp(bytes / bytesPerShot, 1, ShotsPerThread * threads);
    }

    private static DecodingStatistics Decode(
        Decoder decoder, ShotFeed feed, ShotBatch predictions, Memory<double> gaps, int threads)
    {
        try
        {
            return decoder.DecodeBatch(feed.Events, predictions, gaps, threads);
        }
        catch (UnexplainedShotException error)
        {
            string message = new UnexplainedShotException(feed.Start + error.Shot).Message;
            throw new InvalidInputException(
                $"{feed.Name}: {message} To decode it anyway, add --allow_unexplained.", error);
        }
    }
}

using System.CommandLine;
using DemDecoding.Learning;

namespace DemDecoding.Cli;

/// <summary>What <c>predict</c> and <c>count_mistakes</c> share: shots stream through the decoder in batches.</summary>
internal abstract class DecodingCommand : Subcommand
{
    /// <summary>
    /// A batch is large enough that threads seldom wait for one another, unless its shots are very wide.
    /// </summary>
    private const int ShotsPerThread = 1 << 14, BytesPerThread = 1 << 23, MostBatchBytes = 1 << 28;

    private const string ShotsTopic = "Shots and results";

    private readonly DecoderFlags decoderFlags;
    private readonly DetailFlags detailFlags;
    private readonly FileOption statisticsOutput;

    protected DecodingCommand(string name, string description, ShotFormat defaultFormat, string outputDescription)
        : base(name, description)
    {
        Topic = "The model";
        ModelFlags = new ModelFlags(this);
        Topic = ShotsTopic;
        ShotFlags = new ShotFlags(this, defaultFormat, ModelFlags);
        Output = With(FileOption.Output("--out", outputDescription));
        Topic = "The decoder";
        decoderFlags = new DecoderFlags(this);
        With(Flags.Switch("--enable_correlations", "Ignored: correlations are always used."));
        Topic = "More for each shot, in and out";
        statisticsOutput = With(FileOption.Output("--stats_out", "Where to write, as JSON, what each stage did."));
        detailFlags = new DetailFlags(this);
        Topic = ShotsTopic;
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
        json.WriteNumber("over_budget", statistics.OverBudget);
    });

    /// <summary>Builds the decoder, after checking its flags so that a wrong call fails at once.</summary>
    protected Decoder BuildDecoder(ParseResult arguments, Terminal terminal)
    {
        var options = decoderFlags.Read(arguments);
        decoderFlags.Threads(arguments);
        detailFlags.Check(arguments, options, terminal.Warn);
        var model = ModelFlags.LoadQuietly(arguments, options.Windows is not null, ShotFlags.AreRaw(arguments));
        var decoder = new Decoder(model, options);
        foreach (string warning in decoder.Warnings)
            terminal.Warn(warning);
        return decoder;
    }

    /// <summary>Decodes every shot, hands each batch and its predictions on, and returns the number of shots.</summary>
    protected long DecodeAll(
        ParseResult arguments, Terminal terminal, Decoder decoder, Outputs outputs, Action<ShotFeed, ShotBatch> consume)
    {
        var model = decoder.Model;
        using var priors = detailFlags.OpenPriors(arguments, model);
        var statisticsText = arguments.GetValue(statisticsOutput) is { } path ? outputs.Text(path) : null;
        var files = detailFlags.OpenOutputs(arguments, model, outputs);
        int threads = decoderFlags.Threads(arguments);
        int size = BatchSize(model, files.BytesPerShot + sizeof(double) * (priors?.Width ?? 0L), threads);
        var allPredictions = new ShotBatch(size, model.ObservableCount);
        DecodingStatistics statistics = default;

        using var feed = ShotFlags.Open(arguments, terminal, model, size);
        using (var progress = terminal.StartProgress("Decoding", outputs.StreamsResults))
        {
            while (feed.Next())
            {
                if (feed.Start == 0 && priors is null && Doubt(decoder, feed) is { } doubt)
                    terminal.Warn(doubt);

                var predictions = allPredictions.Slice(0, feed.Events.ShotCount);
                var details = files.Prepare(feed.Start, predictions.ShotCount, priors);
                try
                {
                    statistics += decoder.DecodeBatchDetailed(feed.Events, predictions, details, threads);
                }
                catch (UnexplainedShotException error)
                {
                    throw new InvalidInputException(
                        $"{feed.Name}: {error.Message} To decode it anyway, add --allow_unexplained.", error);
                }
                catch (ArgumentException error) when (priors is not null)
                {
                    throw new InvalidInputException($"{priors.Name}: {error.Message}", error);
                }

                consume(feed, predictions);
                files.Write();
                progress.Report(feed.Fraction, $"Decoded {statistics.Shots} shots");
            }
        }

        priors?.RequireEnd();
        if (statistics.Shots == 0)
            terminal.Warn($"There are no shots in {feed.Name}.");
        if (statistics.Unexplained > 0)
            terminal.Warn($"The model cannot explain {statistics.Unexplained} of the {statistics.Shots} shots.");
        if (statistics.OverBudget > 0)
        {
            terminal.Warn($"{statistics.OverBudget} of the {statistics.Shots} shots used up their budget of work, "
                + "as a storm of events does. Their predictions may be poor.");
        }

        statisticsText?.WriteLine(ToJson(statistics));
        return statistics.Shots;
    }

    private static int BatchSize(DetectorErrorModel model, long detailBytes, int threads)
    {
        long bytesPerShot = 1 + ShotBatch.BytesFor(model.DetectorCount + model.ObservableCount) + detailBytes;
        long bytes = Math.Min((long)BytesPerThread * threads, MostBatchBytes);
        return (int)Math.Clamp(bytes / bytesPerShot, 1, ShotsPerThread * threads);
    }

    /// <summary>Judges by the first window, whose detectors are the model's first if the rounds are in order.</summary>
    private static string? Doubt(Decoder decoder, ShotFeed feed) => decoder.Plan.InOrder
        ? ShotOrigin.Doubt(decoder.Plan.Windows[0].Section.Model, feed.Events, $"The shots in {feed.Name}")
        : null;
}

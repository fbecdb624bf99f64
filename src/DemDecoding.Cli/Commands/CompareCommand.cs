using System.CommandLine;
using System.Text.Json;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary><c>demdec compare</c>.</summary>
internal sealed class CompareCommand : Subcommand
{
    private const long DefaultShots = 10_000;

    private readonly PointOptions points;
    private readonly RecordedShots recorded;
    private readonly Option<string> shots, seed, threads;
    private readonly Option<bool> asJson;

    public CompareCommand()
        : base("compare", "Runs decoders side by side on identical shots.")
    {
        points = new PointOptions(this, several: false);
        shots = With(Flags.Number("--shots", $"The number of shots; {DefaultShots} by default, or all of --in."));
        seed = With(ExperimentFlags.Seed());
        recorded = new RecordedShots(this);
        threads = With(Flags.Number("--threads", "The threads to work on; 1, the default, gives the truest times."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        bool fromFiles = recorded.AreGiven(arguments);
        if (fromFiles && (arguments.IsGiven(seed) || !points.Paths(arguments).Any()))
            throw new UsageException("Shots from files need --dem or --circuit, and take no --seed.");
        long count = arguments.GetNumber(shots, 1, long.MaxValue) ?? (fromFiles ? long.MaxValue : DefaultShots);
        ulong? start = fromFiles ? null : arguments.GetSeed(seed) ?? (uint)ShotSequence.FreshSeed();
        int threadCount = arguments.GetThreads(threads) ?? 1;

        if (points.Read(arguments, terminal).Take(2).ToList() is not [var point])
        {
            throw new UsageException(
                "compare runs one point: one distance and error rate, or one file. Use sweep for more.");
        }

        if (point.Decoders.Count == 0)
            throw new InvalidInputException("None of the decoders can run on this model.");

        var blocks = start is { } drawn
            ? new ShotSequence(point.Source, drawn).Take(count)
            : recorded.Read(arguments, terminal, point, count);
        var comparison = Compare(point, blocks, fromFiles ? double.NaN : count, threadCount, terminal);
        if (comparison.Totals[0].Shots == 0)
            throw new InvalidInputException("There are no shots to compare the decoders on.");
        terminal.Print(arguments.GetValue(asJson) ? ToJson(comparison, start) : ToText(comparison, point, start));
    }

    private static Comparison Compare(
        SweepPoint point, IEnumerable<ShotBlock> blocks, double total, int threads, Terminal terminal)
    {
        using var bar = terminal.StartProgress("Comparing");
        var shown = blocks.Select(block =>
        {
            bar.Report(block.Start / total, $"Compared {block.Start:N0} shots");
            return block;
        });
        return Comparison.Run(point, shown, threads, CancellationToken.None);
    }

    private static string ToText(Comparison comparison, SweepPoint point, ulong? seed)
    {
        string heading = TextTable.Printable($"{new Metadata(point.Metadata)}{(seed is null ? "" : $" seed={seed}")}");
        string pairs = TextTable.Render(
            ["first", "second", "only first wrong", "only second wrong", "McNemar p"],
            comparison.Pairs.Select(pair => new[]
            {
                pair.First, pair.Second, $"{pair.OnlyFirstWrong}", $"{pair.OnlySecondWrong}",
                pair.PValue < 1e-300 ? "<1e-300" : $"{pair.PValue:g2}",
            }));
        string rates = Reports.Rates(comparison.Totals, withPoints: false);
        return comparison.Pairs.Any() ? $"{heading}\n\n{rates}\n\n{pairs}" : $"{heading}\n\n{rates}";
    }

    private static string ToJson(Comparison comparison, ulong? seed) => Json.Object(json =>
    {
        if (seed is { } drawn)
            json.WriteNumber("seed", drawn);
        json.WriteStartArray("decoders");
        foreach (var row in comparison.Totals)
            Write(json, row);
        json.WriteEndArray();
        json.WriteStartArray("pairs");
        foreach (var pair in comparison.Pairs)
        {
            json.WriteStartObject();
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            json.WriteNumber("only_first_wrong", pair.OnlyFirstWrong);
            json.WriteNumber("only_second_wrong", pair.OnlySecondWrong);
            json.WriteNumber("p_value", pair.PValue);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    });

    private static void Write(Utf8JsonWriter json, Tally row)
    {
        var rate = Rate.Of(row.Errors, row.Shots);
        json.WriteStartObject();
        json.WriteString("name", row.Decoder);
        json.WriteNumber("shots", row.Shots);
        json.WriteNumber("errors", row.Errors);
        json.WriteNumber("seconds", row.Seconds);
        json.WriteNumber("rate", rate.Best);
        json.WriteNumber("low", rate.Low);
        json.WriteNumber("high", rate.High);
        json.WritePropertyName("metadata");
        json.WriteRawValue(row.Metadata.Json);
        json.WriteEndObject();
    }
}

using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Files;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Estimates as JSON objects, one after another, with any comments. No reader of sinter's CSV can take them
/// for counts.
/// </summary>
internal sealed partial class EstimateFile
{
    public const string Extension = ".jsonl";

    private static readonly string[] Endings = [Extension, ".json", Extension + ".gz", ".json.gz"];

    private static readonly JsonSerializerOptions Style =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly string path;
    private readonly List<RateEstimate> earlier;

    private EstimateFile(string path, List<RateEstimate> earlier) => (this.path, this.earlier) = (path, earlier);

    public static bool IsNamed(string path) =>
        Endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public static string Line(RateEstimate estimate) => new JsonObject
    {
        ["decoder"] = estimate.Decoder,
        ["rate"] = estimate.Verdict.Rate?.Best,
        ["low"] = estimate.Verdict.Rate?.Low,
        ["high"] = estimate.Verdict.Rate?.High,
        ["method"] = estimate.Verdict.Method,
        ["note"] = estimate.Verdict.Note,
        ["trials"] = estimate.Trials,
        ["seconds"] = Math.Round(estimate.Seconds, 3),
        ["strong_id"] = estimate.StrongId,
        ["json_metadata"] = JsonNode.Parse(estimate.Metadata.Json),
        ["asked"] = JsonSerializer.SerializeToNode(estimate.Work, Style),
    }.ToJsonString();

    /// <summary>Checks, before any long work, that estimates can be added to a file.</summary>
    public static EstimateFile Open(string path)
    {
        if (!path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(
                $"Estimates are kept apart from counts, in a file whose name ends in {Extension}, unlike {path}.");
        }

        using var writerLock = TakeTurn(path);
        return new EstimateFile(path, Parse(path, Earlier(path)));
    }

    public static List<RateEstimate> Read(string path) => Parse(path, Text(path));

    /// <summary>For each experiment, the estimate that took the most trials, whatever it came to.</summary>
    public static IEnumerable<RateEstimate> Best(IEnumerable<RateEstimate> estimates) => estimates
        .GroupBy(estimate => estimate.StrongId).Select(runs => runs.MaxBy(estimate => estimate.Trials)!);

    /// <summary>The best estimate of an experiment that the file held, of those that had enough work.</summary>
    public RateEstimate? Find(string strongId, Work asked) => Best(earlier.Where(
        estimate => estimate.StrongId == strongId && estimate.Work?.Covers(asked) == true)).FirstOrDefault();

    /// <summary>Replaces the file whole, so that no reader or crash meets half a line.</summary>
    public void Append(RateEstimate estimate)
    {
        using var writerLock = TakeTurn(path);
        AtomicOutput.WriteAllText(path, $"{Earlier(path)}{Line(estimate)}\n");
    }

    /// <summary>Runs that share a file hold its lock only for a moment, so one that finds it taken waits.</summary>
    private static IDisposable TakeTurn(string path)
    {
        for (var pause = TimeSpan.FromMilliseconds(10); ; pause *= 2)
        {
            try
            {
                return WriterLock.Take(path);
            }
            catch (IOException error) when (error.InnerException?.GetType() == typeof(IOException) && pause.Seconds < 5)
            {
                Thread.Sleep(pause);
            }
        }
    }

    private static string Earlier(string path) => File.Exists(path) ? Text(path) : "";

    private static string Text(string path)
    {
        using var input = TextInput.Open(path);
        return input.ReadToEnd();
    }

    private static List<RateEstimate> Parse(string path, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(StringOrComment().Replace(text, "$1"));
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { AllowMultipleValues = true });
        List<RateEstimate> estimates = [];
        try
        {
            while (bytes.AsSpan((int)reader.BytesConsumed).IndexOfAnyExcept(" \t\n"u8) >= 0 && reader.Read())
                estimates.Add(Parse(JsonElement.ParseValue(ref reader)));
            return estimates;
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            int passed = bytes.AsSpan(0, (int)reader.BytesConsumed).Count("\n"u8);
            long line = 1 + ((error as JsonException)?.LineNumber ?? passed);
            string cause = error is FormatException ? error.Message : "it is not valid JSON.";
            throw new InvalidInputException($"{path}, line {line}: this is not an estimate: {cause}", error);
        }
    }

    private static RateEstimate Parse(JsonElement entry)
    {
        if (entry.ValueKind != JsonValueKind.Object)
            throw new FormatException("it is not a JSON object.");
        Rate? rate = Member("rate").ValueKind == JsonValueKind.Null
            ? null
            : new Rate(Number("rate"), Number("low"), Number("high"));
        if (rate is var (best, low, high) && !(low <= best && best <= high && high is > 0 and <= 1))
            throw new FormatException("low, rate and high must be probabilities, in that order.");
        var verdict = new Verdict(rate, String("method"), rate is null ? String("note") : null);
        var metadata = Metadata.Parse(Member("json_metadata").GetRawText());
        return new RateEstimate(
            String("decoder"), String("strong_id"), metadata, verdict, (long)Number("trials"), Number("seconds"))
        {
            Work = entry.TryGetProperty("asked", out var asked) ? ParseWork(asked) : null,
        };

        JsonElement Member(string name) =>
            entry.TryGetProperty(name, out var value) ? value : throw new FormatException($"it has no '{name}'.");

        string String(string name) => Member(name) is { ValueKind: JsonValueKind.String } value
            ? value.GetString()!
            : throw new FormatException($"'{name}' must be text.");

        double Number(string name) =>
            Member(name) is { ValueKind: JsonValueKind.Number } value && value.GetDouble() is >= 0 and var number
                ? number
                : throw new FormatException($"'{name}' must be a number, zero or more.");
    }

    private static Work? ParseWork(JsonElement asked)
    {
        try
        {
            return asked.Deserialize<Work>(Style);
        }
        catch (JsonException)
        {
            // Another program has rewritten it. The estimate stands, but cannot answer for a new call.
            return null;
        }
    }

    [GeneratedRegex("""
        ("(?:\\.|[^"\\\n])*"?)|(?:#|//).*
        """)]
    private static partial Regex StringOrComment();
}

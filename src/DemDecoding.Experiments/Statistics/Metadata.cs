using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>
/// The <c>json_metadata</c> of a row: any JSON value, and usually an object with <c>d</c> and <c>p</c>. It is stored
/// as it was given, and read with the names of <see cref="UsualKeys"/>.
/// </summary>
internal sealed partial class Metadata
{
    public const string SettingsKey = "settings", PostselectionKey = "postselect", QubitsKey = "qubits";
    public const string ObservablePostselectionKey = "postselect_observables", ObservablesKey = "observables";

    private readonly JsonElement stored, usual;

    public Metadata(JsonNode? node)
    {
        PythonJson = Json = Sorted(node)?.ToJsonString() ?? "null";
        stored = JsonElement.Parse(Json);
        usual = node is JsonObject entries
            ? JsonElement.Parse(Sorted(UsualKeys.Apply(entries))!.ToJsonString())
            : stored;
    }

    /// <summary>One line of ASCII, with the keys in order.</summary>
    public string Json { get; }

    /// <summary>
    /// The same, unless it was read with Python's bare <c>Infinity</c> or <c>NaN</c>. Those are text in
    /// <see cref="Json"/>, and must go back to sinter as they came.
    /// </summary>
    public string PythonJson { get; private init; }

    public IEnumerable<string> Keys => KeysOf(usual);

    /// <summary>The keys under the names that the file has for them.</summary>
    public IEnumerable<string> StoredKeys => KeysOf(stored);

    /// <summary>The decoder's version and any revision, with which its settings begin; null if they do not.</summary>
    public string? Version => Text(SettingsKey)?.Split(' ') is [var first, .. var rest]
        && System.Version.TryParse(first, out _)
        ? string.Join(' ', [first, .. rest.Take(1).Where(IsRevision)])
        : null;

    /// <exception cref="JsonException">The text is not JSON, even as Python writes it.</exception>
    public static Metadata Parse(string text)
    {
        string json = StringOrNonFinite().Replace(text, word => word.Value[0] == '"' ? word.Value : $"\"{word}\"");
        var node = JsonNode.Parse(json, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false });
        return json == text ? new(node) : new(node) { PythonJson = text };
    }

    public double? Number(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Number } entry && Term.Number(entry.GetRawText()) is { } number
        && double.IsFinite(number) ? number : null;

    /// <summary>
    /// A value as a person would write it, and the same for equal numbers; null if the key is absent.
    /// </summary>
    public string? Text(string key) => Number(key)?.ToString(CultureInfo.InvariantCulture) ?? Find(key)?.ToString();

    /// <summary>Whether a key has a value, which may be a number in any spelling.</summary>
    public bool Has(string key, string text) => Text(key) is { } value
        && (value == text || Term.Number(value) is { } number && number.Equals(Term.Number(text)));

    public bool SameAs(Metadata other) => Json == other.Json || JsonElement.DeepEquals(stored, other.stored);

    /// <summary>Such as <c>d=5 p=0.007</c>, without the decoder's settings.</summary>
    public override string ToString() => stored.ValueKind == JsonValueKind.Object ? Terms(_ => true) : Json;

    /// <summary>The same for some of the keys.</summary>
    public string Terms(Func<string, bool> shown) =>
        string.Join(' ', Keys.Where(key => key != SettingsKey && shown(key)).Select(key => $"{key}={Text(key)}"));

    private static bool IsRevision(string word) => word.StartsWith(DecoderRevision.Prefix, StringComparison.Ordinal);

    private JsonElement? Find(string key) =>
        stored.ValueKind == JsonValueKind.Object
        && (usual.TryGetProperty(key, out var entry) || stored.TryGetProperty(key, out entry)) ? entry : null;

    private static IEnumerable<string> KeysOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().Select(entry => entry.Name) : [];

    private static JsonNode? Sorted(JsonNode? node) => node is JsonObject entries
        ? new JsonObject(entries.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, Sorted(entry.Value))))
        : node?.DeepClone();

    [GeneratedRegex("""
        "(\\.|[^"\\])*"?|-?Infinity|NaN
        """)]
    private static partial Regex StringOrNonFinite();
}

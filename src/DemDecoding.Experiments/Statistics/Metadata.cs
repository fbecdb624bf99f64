using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DemDecoding.Experiments.Statistics;

/// <summary>
/// The <c>json_metadata</c> of a row: any JSON value, and usually an object with <c>d</c> and <c>p</c>.
/// </summary>
internal sealed class Metadata
{
    public const string SettingsKey = "settings";

    private readonly JsonElement value;

    public Metadata(JsonNode? node)
    {
        Json = Sorted(node)?.ToJsonString() ?? "null";
        value = JsonElement.Parse(Json);
    }

    /// <summary>One line of ASCII, with the keys in order.</summary>
    public string Json { get; }

    public IEnumerable<string> Keys =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().Select(entry => entry.Name) : [];

    /// <exception cref="JsonException">The text is not JSON.</exception>
    public static Metadata Parse(string json) =>
        new(JsonNode.Parse(json, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false }));

    /// <summary>
    /// Reads <c>key=value</c> terms; a value that is a number becomes one. Null if a term has no key.
    /// </summary>
    public static JsonObject? FromTerms(IEnumerable<string> terms)
    {
        var metadata = new JsonObject();
        foreach (string term in terms)
        {
            if (term.Split('=', 2) is not [{ Length: > 0 } key, var text])
                return null;
            metadata[key] = long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole
                : ToNumber(text) is { } number ? number
                : text;
        }

        return metadata;
    }

    public double? Number(string key) =>
        Find(key) is { ValueKind: JsonValueKind.Number } entry ? ToNumber(entry.GetRawText()) : null;

    /// <summary>
    /// A value as a person would write it, and the same for equal numbers; null if the key is absent.
    /// </summary>
    public string? Text(string key) => Number(key)?.ToString(CultureInfo.InvariantCulture) ?? Find(key)?.ToString();

    /// <summary>Whether a key has a value, which may be a number in any spelling.</summary>
    public bool Has(string key, string text) =>
        Number(key) is { } number ? number == ToNumber(text) : Text(key) == text;

    public bool SameAs(Metadata other) => Json == other.Json || JsonElement.DeepEquals(value, other.value);

    /// <summary>Such as <c>d=5 p=0.007</c>, without the decoder's settings.</summary>
    public override string ToString() => value.ValueKind == JsonValueKind.Object ? Terms(_ => true) : Json;

    /// <summary>The same for some of the keys.</summary>
    public string Terms(Func<string, bool> shown) =>
        string.Join(' ', Keys.Where(key => key != SettingsKey && shown(key)).Select(key => $"{key}={Text(key)}"));

    private JsonElement? Find(string key) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(key, out var entry) ? entry : null;

    private static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number) ? number : null;

    private static JsonNode? Sorted(JsonNode? node) => node is JsonObject entries
        ? new JsonObject(entries.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, Sorted(entry.Value))))
        : node?.DeepClone();
}

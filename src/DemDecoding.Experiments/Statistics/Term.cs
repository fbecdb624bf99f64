using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>One <c>key=value</c> of metadata, as people write it in flags and in the names of files.</summary>
internal readonly partial record struct Term(string Key, string Value)
{
    private static readonly string[] Extensions = [".gz", ".dem", ".stim"];

    /// <summary>
    /// Reads terms parted by commas. A comma within brackets, or with no key after it, belongs to the value:
    /// <c>basis=x,d=7,9</c> has two terms. Null if the text does not begin with a key.
    /// </summary>
    public static List<Term>? Split(string text)
    {
        List<Term> terms = [];
        foreach (string piece in Pieces(text))
        {
            if (Of(piece) is { } term && (terms.Count == 0 || PlainKey().IsMatch(term.Key)))
                terms.Add(term with { Key = term.Key.Trim() });
            else if (terms is [.., var last])
                terms[^1] = last with { Value = $"{last.Value},{piece}" };
            else
                return null;
        }

        return terms;
    }

    /// <summary>Cuts text at the commas that are outside brackets.</summary>
    public static IEnumerable<string> Pieces(string text) => Piece().Matches(text).Select(match => match.Value);

    /// <summary>
    /// The terms of a name such as <c>d=5,p=0.001.stim</c>. A name that says more than that is kept as <c>file</c>.
    /// </summary>
    public static JsonObject OfFile(string path)
    {
        string name = Path.GetFileName(path), stem = name;
        foreach (string extension in Extensions)
            stem = stem.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? stem[..^extension.Length] : stem;
        var pieces = Pieces(stem).Select(Of).ToList();
        var metadata = ToJson(pieces.OfType<Term>());
        if (pieces.Contains(null))
            metadata["file"] = name;
        return metadata;
    }

    /// <summary>A value that is a finite number becomes one.</summary>
    public static JsonObject ToJson(IEnumerable<Term> terms)
    {
        var metadata = new JsonObject();
        foreach (var (key, text) in terms)
        {
            metadata[key] = long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole
                : Number(text) is { } number && double.IsFinite(number) ? number
                : text;
        }

        return metadata;
    }

    /// <summary>A number as .NET or Python would print it, infinite ones too.</summary>
    public static double? Number(string text) => double.TryParse(
        text.EndsWith("inf", StringComparison.OrdinalIgnoreCase) ? text + "inity" : text,
        NumberStyles.Float,
        CultureInfo.InvariantCulture,
        out double number) ? number : null;

    /// <summary>Whether metadata has this value, or one of those that it lists, as <c>d=7,9</c> does.</summary>
    public bool Selects(Metadata metadata)
    {
        string key = Key;
        return Pieces(Value).Append(Value).Any(value => metadata.Has(key, value));
    }

    private static Term? Of(string piece) =>
        piece.Split('=', 2) is [{ Length: > 0 } key, var value] ? new Term(key, value) : null;

    [GeneratedRegex(@"(?<=\A|,)(\[(\[[^\[\]]*\]|[^\[\]])*\]|\([^)]*\)|\{[^}]*\}|[^,])*")]
    private static partial Regex Piece();

    [GeneratedRegex(@"\A *\w[\w.-]*\z")]
    private static partial Regex PlainKey();
}

using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>A condition on a number in the metadata, such as <c>r&gt;=3</c>.</summary>
internal sealed partial record Bound(string Key, string Relation, double? Limit)
{
    /// <summary>Null for text with no such relation after its key. The limit is null if it is not a number.</summary>
    public static Bound? Of(string text) => Pattern().Match(text) is { Success: true, Groups: var parts }
        ? new Bound(parts[1].Value, parts[2].Value, Term.Number(parts[3].Value))
        : null;

    /// <summary>Metadata that lacks the number is not selected.</summary>
    public bool Selects(Metadata metadata) => Relation switch
    {
        "<" => metadata.Number(Key) < Limit,
        "<=" => metadata.Number(Key) <= Limit,
        ">" => metadata.Number(Key) > Limit,
        _ => metadata.Number(Key) >= Limit,
    };

    [GeneratedRegex(@"\A *(\w[\w.-]*) *([<>]=?)(.*)\z")]
    private static partial Regex Pattern();
}

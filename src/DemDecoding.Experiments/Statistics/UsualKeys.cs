using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>
/// Finds the distance <c>d</c>, the rounds <c>r</c> and the error rate <c>p</c> under the names that others give them,
/// and <c>n</c>, <c>k</c> and <c>d</c> in a code's parameters, such as <c>[[72,12,6]]</c>.
/// </summary>
internal static partial class UsualKeys
{
    private static readonly (string Key, string[] Synonyms)[] Names =
    [
        ("d", ["distance", "dist", "code_distance", "D"]),
        ("r", ["rounds", "num_rounds", "n_rounds", "cycles"]),
        ("p", ["error_rate", "physical_error_rate", "noise_strength", "noise", "p_phys", "P"]),
    ];

    /// <summary>A copy with the usual keys. One that is there already is never changed.</summary>
    public static JsonObject Apply(JsonObject stored)
    {
        var usual = (JsonObject)stored.DeepClone();
        foreach (var (key, synonyms) in Names.Where(name => !stored.ContainsKey(name.Key)))
        {
            if (Array.Find(synonyms, name => stored[name]?.GetValueKind() == JsonValueKind.Number) is not { } synonym)
                continue;
            usual[key] = stored[synonym]!.DeepClone();
            usual.Remove(synonym);
        }

        if (stored.Select(entry => CodeParameters().Match($"{entry.Value}")).Where(match => match.Success).ToList()
            is [var code])
        {
            foreach (string key in (ReadOnlySpan<string>)["n", "k", "d"])
                usual.TryAdd(key, int.Parse(code.Groups[key].Value, CultureInfo.InvariantCulture));
        }

        return usual;
    }

    [GeneratedRegex(@"\A\[\[ *(?<n>[0-9]{1,9}) *[,_] *(?<k>[0-9]{1,9}) *[,_] *(?<d>[0-9]{1,9}) *\]\]\z")]
    private static partial Regex CodeParameters();
}

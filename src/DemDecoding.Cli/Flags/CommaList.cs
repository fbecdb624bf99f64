using System.CommandLine;
using System.Globalization;

namespace DemDecoding.Cli;

/// <summary>Flags that take several values, separated by commas or spaces.</summary>
internal static class CommaList
{
    /// <summary>It reads as an empty array when absent, and holds a repeated value once.</summary>
    public static Option<T[]> Option<T>(string name, string description, string? kind = null)
        where T : IParsable<T> => new(name)
        {
            Description = description,
            HelpName = $"{kind ?? (typeof(T) == typeof(string) ? "name" : "number")},...",
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
            CustomParser = result =>
            {
                List<T> values = [];
                var pieces = result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries));
                foreach (string text in pieces)
                {
                    if (text.StartsWith("--", StringComparison.Ordinal))
                        result.AddError($"{name} needs a value before '{text}'.");
                    else if (text.Length > 0 && T.TryParse(Plain<T>(text), CultureInfo.InvariantCulture, out var item))
                        values.Add(item);
                    else
                        result.AddError($"{name} takes values separated by commas, and '{text}' is not one.");
                }

                return [.. values.Distinct()];
            },
        };

    /// <summary>A whole number may be written as 5.0 or 1e3, as in any other flag.</summary>
    private static string Plain<T>(string text) =>
        typeof(T) == typeof(int) && int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int whole)
            ? whole.ToString(CultureInfo.InvariantCulture)
            : text;
}

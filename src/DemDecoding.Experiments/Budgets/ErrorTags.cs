using System.Globalization;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Budgets;

/// <summary>Finds the tags in the text of a model that has been parsed, and so is known to be sound.</summary>
internal static partial class ErrorTags
{
    /// <summary>The tag of each error, with the loops unrolled. It is empty where there is none.</summary>
    public static List<string> Of(string text)
    {
        List<string> tags = [];
        Stack<(int Start, long Passes)> loops = [];
        for (var match = Instruction().Match(text); match.Success; match = match.NextMatch())
        {
            if (match.Groups["error"].Success)
            {
                tags.Add(match.Groups["tag"].Value);
            }
            else if (match.Groups["passes"] is { Success: true, Value: var count })
            {
                loops.Push((tags.Count, long.Parse(count, CultureInfo.InvariantCulture)));
            }
            else if (match.Value == "}")
            {
                var (start, passes) = loops.Pop();
                var body = tags[start..];
                tags.RemoveRange(start, body.Count);
                for (long pass = 0; pass < passes && body.Count > 0; pass++)
                    tags.AddRange(body);
            }
        }

        return tags;
    }

    public static string Unescape(string tag) =>
        Escape().Replace(tag, escape => escape.Value[1] switch { 'C' => "]", 'B' => "\\", 'n' => "\n", _ => "\r" });

    /// <summary>An instruction may follow a brace on the same line. Any other takes the rest of its line.</summary>
    [GeneratedRegex(
        @"\}|repeat(?:\[[^\]]*\])?\s*(?<passes>[0-9]+)\s*\{"
            + @"|(?<error>error)(?:\[(?<tag>[^\]]*)\])?[^\r\n]*|[#a-z][^\r\n]*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Instruction();

    [GeneratedRegex(@"\\[CBnr]")]
    private static partial Regex Escape();
}

using System.Text.RegularExpressions;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

/// <summary>What every page of the manual must get right.</summary>
public sealed partial class ManualTests
{
    private static readonly string[] Pages =
        [Path.Join(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Join(Repository.Root, "docs"), "*.md")];

    [Fact]
    public void EveryLinkLeadsToItsFileAndHeading()
    {
        var links =
            from page in Pages
            from link in LocalLink().Matches(Prose(page))
            let file = link.Groups["file"].Value
            select (Page: page, File: file == "" ? page : Path.Join(Path.GetDirectoryName(page), file),
                Anchor: link.Groups["anchor"].Value);
        Assert.Contains(links, link => link.Anchor != "");
        Assert.All(links, link => Assert.True(
            Path.Exists(link.File) && (link.Anchor == "" || Anchors(link.File).Contains(link.Anchor))));
    }

    [Fact]
    public void TheReadmeLinksToEveryPage() => Assert.All(
        Pages[1..], page => Assert.Contains($"](docs/{Path.GetFileName(page)}", Prose(Pages[0])));

    [Fact]
    public void EveryCallHasOnlyFlagsThatItsSubcommandTakes()
    {
        var calls = Pages.SelectMany(page => Call().Matches(File.ReadAllText(page).Replace("\\\n", ""))).ToList();
        Assert.NotEmpty(calls);
        Assert.All(calls, call =>
        {
            var command = Subcommands.Named(call.Groups["name"].Value)?.Create();
            Assert.NotNull(command);
            Assert.Empty(call.Groups["word"].Captures.Select(word => word.Value.Split('=')[0])
                .Where(word => word.StartsWith("--", StringComparison.Ordinal))
                .Except(command.Options.SelectMany(option => option.Aliases.Append(option.Name))));
        });
    }

    private static string Prose(string page) =>
        string.Concat(File.ReadAllText(page).Split("```").Where((_, piece) => piece % 2 == 0));

    /// <summary>The headings, as GitHub names them in a link.</summary>
    private static IEnumerable<string> Anchors(string page) => Heading().Matches(Prose(page))
        .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!https:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    /// <summary>At the start of a line, after a pipe, or in backticks.</summary>
    [GeneratedRegex(@"(?:^ *|\| |`)demdec (?<name>[a-z_]+)(?: +(?<word>[^\s`#;]+))*", RegexOptions.Multiline)]
    private static partial Regex Call();
}

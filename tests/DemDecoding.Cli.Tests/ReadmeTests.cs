using System.Text.RegularExpressions;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

public sealed partial class ReadmeTests
{
    private static readonly string Readme = File.ReadAllText(Path.Join(Repository.Root, "README.md"));

    [Fact]
    public void TheFirstCommandPrintsWhatTheReadmeSays()
    {
        string[] words =
        [
            .. FirstCommand().Match(Readme).Groups[1].Value.Split([' ', '\\', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word.Contains('/') ? Path.Join(Repository.Root, word) : word),
        ];
        Assert.Contains($"`{Demdec.Run(words).Succeeds().Trim()}`", Readme);
    }

    [Fact]
    public void TheSweepDrawsItsPlot()
    {
        Peers.RequireStim();
        using var folder = new ScratchFolder();
        string sweep = Readme.Split('\n').Single(line => line.StartsWith("demdec sweep", StringComparison.Ordinal));
        var outcome = Demdec.Shell(folder.Root, $"\"$DEMDEC\" {sweep["demdec ".Length..].Replace("20000", "200")} && ls");
        Assert.Contains("threshold.png", outcome.Output);
    }

    [Fact]
    public void EveryLinkLeadsToAFile()
    {
        string[] pages =
            [Path.Join(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Join(Repository.Root, "docs"), "*.md")];
        var targets =
            from page in pages
            let prose = File.ReadAllText(page).Split("```").Where((_, piece) => piece % 2 == 0)
            from link in LocalLink().Matches(string.Concat(prose))
            select Path.Join(Path.GetDirectoryName(page), link.Groups[1].Value);
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [GeneratedRegex("dotnet run .*? -- (.*?)\ntools/test", RegexOptions.Singleline)]
    private static partial Regex FirstCommand();

    [GeneratedRegex(@"\]\((?!https:)([^)#]+)[^)]*\)")]
    private static partial Regex LocalLink();
}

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

    [GeneratedRegex("dotnet run .*? -- (.*?)\ntools/test", RegexOptions.Singleline)]
    private static partial Regex FirstCommand();
}

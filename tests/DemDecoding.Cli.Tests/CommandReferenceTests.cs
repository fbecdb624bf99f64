using System.CommandLine;
using System.Text;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

public sealed class CommandReferenceTests
{
    private const string Marker = "<!-- The rest is made from the help text by tools/update-commands. -->\n";

    [Fact]
    public void TheReferenceIsWhatTheHelpSays()
    {
        string path = Path.Join(Repository.Root, "docs", "commands.md"), page = File.ReadAllText(path);
        var expected = new StringBuilder(page[..(page.IndexOf(Marker, StringComparison.Ordinal) + Marker.Length)]);
        var described = new Dictionary<string, string>();
        foreach (var command in Subcommands.All.Select(entry => entry.Create()))
        {
            string help = Demdec.Run(command.Name, "--help").Succeeds();
            Assert.All(command.Options.Where(option => !option.Hidden), option => Assert.Contains(option.Name, help));
            expected.Append(Section(command, described));
        }

        if (Environment.GetEnvironmentVariable("DEMDEC_UPDATE_DOCS") is not null)
            File.WriteAllText(path, page = expected.ToString());
        Assert.True(page == expected.ToString(), "docs/commands.md is out of date. Run tools/update-commands.");
    }

    /// <summary>A row that an earlier subcommand had word for word is not printed again.</summary>
    private static string Section(Command command, Dictionary<string, string> described)
    {
        var rows =
            command.Arguments.Select(argument => (argument.Name, Text: Row($"<{argument.Name}>", argument.Description)))
            .Concat(command.Options.Where(option => !option.Hidden).Select(option => (option.Name, Text: Row(option))))
            .ToLookup(row => described.TryAdd(row.Text, command.Name) ? "" : described[row.Text]);
        string table = rows[""].Any()
            ? "\n| argument | meaning |\n|---|---|\n" + string.Concat(rows[""].Select(row => row.Text))
            : "";
        var shared = rows.Where(group => group.Key.Length > 0).Select(group =>
            $"\nAs in [`{group.Key}`](#{group.Key}): {string.Join(", ", group.Select(row => $"`{row.Name}`"))}.\n");
        return $"\n## {command.Name}\n\n{command.Description}\n{table}{string.Concat(shared)}";
    }

    private static string Row(Option option) => Row(Help.Usage(option), Help.Meaning(option));

    private static string Row(string usage, string? meaning) =>
        $"| `{usage.Replace("|", "\\|")}` | {meaning?.Replace("|", "\\|")} |\n";
}

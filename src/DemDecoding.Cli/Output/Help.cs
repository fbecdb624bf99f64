using System.CommandLine;
using System.Text;

namespace DemDecoding.Cli;

/// <summary>Lays out the help: the subcommands by task, or an example of one and its flags by topic.</summary>
internal static class Help
{
    private const int Width = 110, MostIndent = 36;

    public static string OfProgram(string description) => Page(
        $"{description}\nUsage: demdec <command> [flags], demdec help <command>, or demdec --version",
        [.. Subcommands.All.Select(entry => (entry.Topic, entry.Name, entry.Create().Description!))]);

    public static string Of(Subcommands.Entry entry)
    {
        var command = entry.Create();
        string arguments = string.Concat(command.Arguments.Select(argument => $"<{argument.Name}> "));
        return Page(
            $"{command.Description}\n\nExample:\n  {entry.Call}\n\nUsage:\n  demdec {entry.Name} {arguments}[flags]",
            [
                .. command.Arguments.Select(argument => ("Arguments", $"<{argument.Name}>", argument.Description!)),
                .. command.Options.Select(option => (command.TopicOf(option), Usage(option), Meaning(option))),
            ]);
    }

    public static string Usage(Option option) =>
        option.HelpName is { } value ? $"{option.Name} <{value}>" : option.Name;

    public static string Meaning(Option option) => option.Description + (option.Required ? " Required." : "")
        + (option.HasDefaultValue && option.GetDefaultValue() is string byDefault ? $" Default: {byDefault}." : "");

    private static string Page(string opening, List<(string Topic, string Name, string Meaning)> rows)
    {
        int indent = Math.Min(MostIndent, rows.Max(row => row.Name.Length) + 4);
        var topics = rows.GroupBy(row => row.Topic).Select(topic =>
            $"{topic.Key}:\n{string.Join('\n', topic.Select(row => Row(row.Name, row.Meaning, indent)))}");
        return string.Join("\n\n", [opening, .. topics]);
    }

    /// <summary>The meaning is wrapped in a column of its own, and begins below a name that reaches into it.</summary>
    private static string Row(string name, string meaning, int indent)
    {
        var text = new StringBuilder($"  {name} ".PadRight(indent - 1));
        int column = text.Length < indent ? text.Length : Width;
        foreach (string word in meaning.Split(' '))
        {
            if (column + word.Length >= Width)
                text.Append('\n').Append(' ', column = indent - 1);
            text.Append(' ').Append(word);
            column += 1 + word.Length;
        }

        return text.Replace(" \n", "\n").ToString();
    }
}

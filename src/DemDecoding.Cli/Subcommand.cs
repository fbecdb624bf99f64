using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>
/// One job of the command. It declares its flags in its constructor, and fails by throwing:
/// <see cref="UsageException"/> for a wrong call, <see cref="InvalidInputException"/> or <see cref="IOException"/>
/// for anything else.
/// </summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    private const string PlainTopic = "Flags";

    private readonly Dictionary<Option, string> topics = [];

    /// <summary>The heading in the help for the flags that are added from now on. Only long help needs one.</summary>
    public string Topic { private get; set; } = PlainTopic;

    public abstract void Run(ParseResult arguments, Terminal terminal);

    /// <summary>Adds a flag, and returns it to be kept in a field.</summary>
    public T With<T>(T option)
        where T : Option
    {
        Options.Add(option);
        topics[option] = Topic;
        return option;
    }

    public string TopicOf(Option option) => topics.GetValueOrDefault(option, PlainTopic);
}

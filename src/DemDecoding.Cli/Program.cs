using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using DemDecoding.Stim.Embedding;

namespace DemDecoding.Cli;

/// <summary>
/// Parses the arguments, runs one subcommand, and turns its failure into one line and an exit status.
/// </summary>
internal static class Program
{
    public const int Failure = 1, WrongCall = 2;

    private const string Purpose = "Decodes Stim detector error models, and runs experiments on them.";

    public static int Run(string[] args, Terminal terminal)
    {
        if (args is [] or ["help", ..])
            args = [.. args.Skip(1), "--help"];
        try
        {
            var arguments = Parse(args);
            if (Complaint(arguments) is { } complaint)
                throw new UsageException(complaint);
            if (arguments.Action is null && arguments.CommandResult.Command is Subcommand subcommand)
            {
                FileOption.RefuseClashes(arguments);
                subcommand.Run(arguments, terminal);
            }
            else if (arguments.Action is HelpAction)
            {
                var asked = arguments.CommandResult.Command;
                terminal.Print(asked is Subcommand ? Help.Of(Subcommands.Named(asked.Name)!) : Help.OfProgram(Purpose));
            }
            else
            {
                terminal.Print(typeof(Program).Assembly.GetName().Version!.ToString(3));
            }

            return 0;
        }
        catch (Exception error)
        {
            return Report(error, args, terminal);
        }
    }

    private static int Main(string[] args)
    {
        if (args is ["predict" or "count_mistakes", ..])
            WarmUp.Start();
        AppContext.SetSwitch(Restart.Switch, true);
        using var terminal = Terminal.OfProcess();
        return Run(args, terminal);
    }

    private static ParseResult Parse(string[] args)
    {
        var root = new RootCommand(Purpose);
        var called = Subcommands.Named(args[0])?.Create() ?? PackageCommands.Named(args[0]);
        foreach (var command in called is null ? Subcommands.All.Select(entry => entry.Create()) : [called])
            root.Subcommands.Add(command);

        // A file's name may begin with '@'.
        return root.Parse(args, new() { ResponseFileTokenReplacer = null });
    }

    /// <summary>A misspelt flag also leaves a required one missing; the misspelling is the thing to report.</summary>
    private static string? Complaint(ParseResult arguments)
    {
        if (arguments.CommandResult.Command is not Subcommand command)
        {
            return arguments.UnmatchedTokens is [var name, ..]
                ? $"Unrecognized command '{name}'.{Suggestion.For(name, Subcommands.All.Select(entry => entry.Name))}"
                : arguments.Errors.Select(error => error.Message).FirstOrDefault();
        }

        if (arguments.Action is not null && arguments.Errors.Count == 0)
            return null;
        var flags = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name));
        string? word = SwallowedFlag(arguments.Tokens) ?? (arguments.UnmatchedTokens is [var first, ..] ? first : null);
        return word is not null
            ? $"Unrecognized argument '{word}'.{Suggestion.For(word.Split('=')[0], flags)}"
            : arguments.Errors.Select(error => error.Message).FirstOrDefault();
    }

    /// <summary>A list of values takes in a misspelt flag that follows it.</summary>
    private static string? SwallowedFlag(IReadOnlyList<Token> tokens)
    {
        for (int index = 1; index < tokens.Count && tokens[index].Type != TokenType.DoubleDash; index++)
        {
            if (tokens[index] is { Type: TokenType.Argument, Value: ['-', '-', ..] word }
                && tokens[index - 1].Type != TokenType.Option)
            {
                return word;
            }
        }

        return null;
    }

    private static int Report(Exception error, string[] args, Terminal terminal)
    {
        while (error is AggregateException { InnerException: { } inner })
            error = inner;
        string help = Subcommands.Named(args[0]) is { } called ? $"{called.Name} --help" : "--help";
        (string message, int status) = error switch
        {
            UsageException => ($"{error.Message} See 'demdec {help}'.", WrongCall),
            OperationCanceledException => ("Interrupted.", terminal.Interrupts.ExitStatus),
            OutOfMemoryException => ("There is not enough memory for this input.", Failure),
            InvalidInputException or IOException or UnauthorizedAccessException => (error.Message, Failure),
            _ when Environment.GetEnvironmentVariable("DEMDEC_DEBUG") is not null => (error.ToString(), Failure),
            _ => ($"{error.Message} ({error.GetType().Name}; set DEMDEC_DEBUG=1 to see where)", Failure),
        };
        if (Caller.IsPresent)
            Caller.Fail(error, message);
        else
            terminal.Note($"demdec: {message}");
        return status;
    }
}

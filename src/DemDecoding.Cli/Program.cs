using System.CommandLine;
using System.CommandLine.Parsing;
using DemDecoding.Stim.Embedding;

namespace DemDecoding.Cli;

/// <summary>
/// Parses the arguments, runs one subcommand, and turns its failure into one line and an exit status.
/// </summary>
internal static class Program
{
    public const int Failure = 1, WrongCall = 2;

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
            else
            {
                PrintHelp(arguments, terminal);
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
            WarmUp.Start(args);
        AppContext.SetSwitch(CppRuntime.RestartSwitch, true);
        using var terminal = Terminal.OfProcess();
        return Run(args, terminal);
    }

    private static ParseResult Parse(string[] args)
    {
        var root = new RootCommand("Decodes Stim detector error models, and runs experiments on them.");
        var called = Called(args);
        foreach (var entry in called is null ? Subcommands.All : [called])
            root.Subcommands.Add(entry.Create());

        // A file's name may begin with '@'.
        return root.Parse(args, new() { ResponseFileTokenReplacer = null });
    }

    private static Subcommands.Entry? Called(string[] args) =>
        args.Length > 0 ? Array.Find(Subcommands.All, entry => entry.Name == args[0]) : null;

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

    private static void PrintHelp(ParseResult arguments, Terminal terminal)
    {
        using var text = new StringWriter { NewLine = "\n" };
        arguments.Invoke(new InvocationConfiguration { Output = text, EnableDefaultExceptionHandler = false });
        terminal.Print(text.ToString().TrimEnd());
    }

    private static int Report(Exception error, string[] args, Terminal terminal)
    {
        while (error is AggregateException { InnerException: { } inner })
            error = inner;
        string help = Called(args) is { } called ? $"{called.Name} --help" : "--help";
        (string message, int status) = error switch
        {
            UsageException => ($"{error.Message} See 'demdec {help}'.", WrongCall),
            OperationCanceledException => ("Interrupted.", terminal.Interrupts.ExitStatus),
            OutOfMemoryException => ("There is not enough memory for this input.", Failure),
            InvalidInputException or IOException or UnauthorizedAccessException => (error.Message, Failure),
            _ when Environment.GetEnvironmentVariable("DEMDEC_DEBUG") is not null => (error.ToString(), Failure),
            _ => ($"{error.Message} ({error.GetType().Name}; set DEMDEC_DEBUG=1 to see where)", Failure),
        };
        terminal.Note($"demdec: {message}");
        return status;
    }
}

using System.Collections.Concurrent;
using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Cli;

/// <summary>
/// What a subcommand sees of its process. Results go to standard output, and all else to standard error.
/// </summary>
internal sealed class Terminal(Func<Stream> input, Func<Stream> output, Func<TextWriter> error, Func<bool> interactive)
    : IDisposable
{
    public const string InputName = "standard input";

    private readonly ConcurrentDictionary<string, bool> warned = [];

    public Interrupts Interrupts { get; } = new();

    /// <summary>Whether a person is watching standard error.</summary>
    public bool IsInteractive => interactive();

    public static Terminal OfProcess()
    {
        var terminal = new Terminal(
            StandardStreams.OpenInput, StandardStreams.OpenOutput, () => Console.Error,
            () => Caller.IsPresent || !Console.IsErrorRedirected);
        terminal.Interrupts.Listen();
        return terminal;
    }

    /// <summary>Opens a file, or standard input if there is no path.</summary>
    public Stream OpenInput(string? path) => path is null ? input() : InputFile.Open(path);

    /// <summary>Begins a file, or standard output if there is no path.</summary>
    public AtomicOutput OpenOutput(string? path) => path is null or "/dev/stdout" or "/dev/fd/1"
        ? new AtomicOutput(output(), "standard output")
        : AtomicOutput.Create(path);

    /// <summary>Writes a result, and a newline, to standard output.</summary>
    public void Print(string text)
    {
        using var stream = OpenOutput(null);
        stream.Write(Encoding.UTF8.GetBytes(text + "\n"));
    }

    /// <summary>Writes a message to standard error. Control characters, as in a file's name, are spelled out.</summary>
    public void Note(string message)
    {
        if (Caller.IsPresent)
            return;
        var text = new StringBuilder();
        foreach (char letter in message.ReplaceLineEndings("\n"))
            text.Append(char.IsControl(letter) && letter != '\n' ? $"\\u{(int)letter:X4}" : letter.ToString());
        try
        {
            error().Write(text.Append('\n').ToString());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so.
        }
    }

    /// <summary>Gives each warning once, however many points or threads come upon it.</summary>
    public void Warn(string message)
    {
        if (!warned.TryAdd(message, true))
            return;
        if (Caller.IsPresent)
            Caller.Warn(message);
        else
            Note($"demdec: warning: {message}");
    }

    /// <summary>
    /// A bar that appears if the work turns out long and a person is watching. Dispose it before printing.
    /// </summary>
    /// <param name="label">What the work is.</param>
    /// <param name="streamsResults">Whether the work writes to standard output as it goes.</param>
    public ProgressBar StartProgress(string label, bool streamsResults = false) =>
        new(label, IsInteractive && (!streamsResults || Console.IsOutputRedirected));

    public void Dispose() => Interrupts.Dispose();
}

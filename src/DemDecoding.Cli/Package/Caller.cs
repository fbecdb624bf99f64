using System.Text.Json.Nodes;

namespace DemDecoding.Cli;

/// <summary>
/// The Python package, where it runs this process for one of its calls. It reads a line of JSON from standard error
/// for each warning, each frame of progress, and the failure. Its side is <c>python/demdec/_call.py</c>.
/// </summary>
internal static class Caller
{
    /// <summary>Set by the package alone.</summary>
    public const string Variable = "DEMDEC_CALLER";

    /// <summary>Tells our lines from whatever else a library may print.</summary>
    private const string Prefix = "\u001e";

    public static bool IsPresent => Environment.GetEnvironmentVariable(Variable) is not null;

    public static void Warn(string message) => Send(new() { ["warning"] = message });

    public static void Show(string label, double fraction, string details) => Send(new()
    {
        ["progress"] = label,
        ["fraction"] = double.IsFinite(fraction) ? Math.Clamp(fraction, 0, 1) : null,
        ["details"] = details,
    });

    /// <summary>Names the exception for Python to raise.</summary>
    public static void Fail(Exception error, string message) => Send(new()
    {
        ["failure"] = error is UsageException ? error.Message : message,
        ["raise"] = error switch
        {
            Stim.PythonUnavailableException => "ImportError",
            UsageException or InvalidInputException => "ValueError",
            OutOfMemoryException => "MemoryError",
            FileNotFoundException or { InnerException: FileNotFoundException or DirectoryNotFoundException } =>
                "FileNotFoundError",
            IOException or UnauthorizedAccessException => "OSError",
            _ => "RuntimeError",
        },
    });

    /// <summary>The caller asks for a stop by writing to standard input. If it dies, that input ends.</summary>
    public static void OnStop(Action stop) => new Thread(() =>
    {
        using var input = Console.OpenStandardInput();
        input.ReadByte();
        stop();
    })
    { IsBackground = true }.Start();

    private static void Send(JsonObject message)
    {
        try
        {
            Console.Error.Write($"{Prefix}{message.ToJsonString()}\n");
        }
        catch (IOException)
        {
            // The caller has gone, and the end of standard input will stop the work.
        }
    }
}

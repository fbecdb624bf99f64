using System.Text.Json;
using DemDecoding.Experiments;
using Python.Runtime;

namespace DemDecoding.Stim.Embedding;

/// <summary>A Python on this machine, as it describes itself.</summary>
/// <param name="Executable">Its program, which is inside the virtual environment if there is one.</param>
/// <param name="Version">Such as 3.12.4.</param>
/// <param name="Library">Its shared library, which some builds lack.</param>
/// <param name="FreeThreaded">Whether it was built without the global interpreter lock.</param>
/// <param name="HasStim">Whether Stim is installed in it.</param>
internal sealed record Interpreter(string Executable, Version Version, string? Library, bool FreeThreaded, bool HasStim)
{
    private static readonly JsonSerializerOptions Style =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>pythonnet claims to take 3.10 as well, but crashes in it.</summary>
    public static Version Oldest { get; } = new(3, 11);

    /// <summary>The newest Python for which every pinned package has a wheel, and so needs no compiler.</summary>
    public static Version NewestWithWheels { get; } = new(3, 13);

    public bool HasWheels => new Version(Version.Major, Version.Minor) <= NewestWithWheels;

    /// <summary>The libstdc++ of its environment, if that has its own.</summary>
    public string? CppLibrary { get; init; }

    /// <summary>What led to it, such as <c>DEMDEC_PYTHON</c>.</summary>
    public string Origin { get; init; } = "";

    /// <summary>Why it cannot be embedded, and the cure; null if it can.</summary>
    public string? Obstacle
    {
        get
        {
            var most = PythonEngine.MaxSupportedVersion;
            if (Version < Oldest || Version > most || FreeThreaded)
            {
                return $"{Executable} is {(FreeThreaded ? "free-threaded " : "")}Python {Version}, but an ordinary "
                    + $"Python from {Oldest} to {most.ToString(2)} is needed. "
                    + "Run 'demdec setup --python PATH' with one.";
            }

            return Library is not null || Restart.IsAllowed
                ? null
                : $"{Executable} has no shared library, so it cannot be embedded. "
                    + $"On Debian or Ubuntu, run 'sudo apt install libpython{Version.ToString(2)}'. "
                    + $"With pyenv, run 'PYTHON_CONFIGURE_OPTS=--enable-shared pyenv install --force {Version}'. "
                    + "Or choose another with --python.";
        }
    }

    /// <summary>Asks a program about itself. Null if it does not run, or is not Python 3.</summary>
    public static Interpreter? Probe(string program, string origin)
    {
        // The embedded interpreter does not look in the current folder, so the probe must not either.
        const string RunInput = "import sys; sys.path = [p for p in sys.path if p]; exec(sys.stdin.read())";
        if (ExternalProgram.Run(program, ["-c", RunInput], Resources.Probe) is not { Status: 0 } run)
            return null;
        try
        {
            var found = JsonSerializer.Deserialize<Interpreter>(run.Output.Split('\n')[^1], Style);
            return found?.Version is null ? null : found with { Origin = origin };
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

using System.Text.RegularExpressions;
using DemDecoding.Experiments;

namespace DemDecoding.Stim.Embedding;

/// <summary>Makes a virtual environment with the pinned packages.</summary>
internal static partial class EnvironmentSetup
{
    /// <summary>
    /// Makes or updates the environment and returns its Python. pip reads its own settings as it always does.
    /// </summary>
    public static string Run(string? python, string folder, Action<string> echo)
    {
        bool isEnvironment = File.Exists(Path.Join(folder, "pyvenv.cfg"));
        if (!isEnvironment && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new IOException($"{folder} holds other files. Choose a new or empty folder with --dir.");

        var from = InterpreterSearch.ForSetup(python);
        if (from.Obstacle is { } obstacle)
            throw new PythonUnavailableException(obstacle);

        // Making it again over another Python's would mix the two.
        var existing = isEnvironment ? Interpreter.Probe(InterpreterSearch.ProgramIn(folder), folder) : null;
        bool isUsable = existing is { Obstacle: null }
            && (python is null || (existing.Library, existing.Version) == (from.Library, from.Version));
        if (isEnvironment && !isUsable)
        {
            throw new IOException(
                $"{folder} was made by another Python. Delete it, or choose another folder with --dir.");
        }

        if (existing is null || !Succeeds(existing.Executable, ["-m", "pip", "--version"], null))
        {
            echo($"Making a virtual environment in {folder} from {from.Executable}");
            if (!Succeeds(from.Executable, ["-m", "venv", folder], echo))
            {
                throw new PythonUnavailableException("Python could not make a virtual environment. On Debian or "
                    + $"Ubuntu, run 'sudo apt install python{from.Version.ToString(2)}-venv', "
                    + "then 'demdec setup' again.");
            }
        }

        string program = InterpreterSearch.ProgramIn(folder);
        string requirements = Path.Join(folder, "demdec-requirements.txt");
        File.WriteAllText(requirements, Resources.Requirements);
        string[] install = ["-m", "pip", "install", "--disable-pip-version-check", "--requirement", requirements];
        var pip = ExternalProgram.Run(program, install, echo: echo);
        return pip is { Status: 0 }
            ? program
            : throw new PythonUnavailableException("pip could not install the packages. "
                + Advice($"{pip?.Output}\n{pip?.Errors}", existing ?? from, requirements));
    }

    /// <summary>The cure that fits what pip said.</summary>
    public static string Advice(string log, Interpreter python, string requirements)
    {
        if (log.Contains("No space left", StringComparison.Ordinal))
            return "The disk is full. Free some space, or choose another folder with --dir.";
        if (log.Contains("CERTIFICATE_VERIFY_FAILED", StringComparison.Ordinal))
            return "It does not trust the server's certificate. Set PIP_CERT to your site's bundle of certificates.";
        if (NoNetwork().IsMatch(log))
        {
            return $"Without a network, run 'pip download --requirement {requirements} --dest wheels' where there is "
                + "one, and here 'PIP_NO_INDEX=1 PIP_FIND_LINKS=wheels demdec setup'.";
        }

        if (!NoWheel().IsMatch(log))
            return "Its own message, above, has the cause.";
        return python.HasWheels
            ? "Its index has no wheel of one of them for this machine, and building one needs a C++ compiler and CMake."
            : $"PyMatching has no wheel for Python {python.Version.ToString(2)}. Delete the folder, and run "
                + $"'demdec setup --python PATH' with one from {Interpreter.Oldest} to {Interpreter.NewestWithWheels}.";
    }

    private static bool Succeeds(string program, string[] arguments, Action<string>? echo) =>
        ExternalProgram.Run(program, arguments, echo: echo) is { Status: 0 };

    [GeneratedRegex(@"connection broken by|ConnectionError|timed out|ProxyError|Looking in links[\s\S]*versions: none")]
    private static partial Regex NoNetwork();

    [GeneratedRegex("Failed (building wheel|to build)|subprocess-exited-with-error|No matching distribution")]
    private static partial Regex NoWheel();
}

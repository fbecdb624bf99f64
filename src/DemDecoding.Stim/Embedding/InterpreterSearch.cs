using Python.Runtime;

namespace DemDecoding.Stim.Embedding;

/// <summary>Decides which Python to use.</summary>
internal static class InterpreterSearch
{
    public const string Variable = "DEMDEC_PYTHON";

    /// <summary>By this, the Python package's launcher names the Python that it is installed in.</summary>
    private const string PackageVariable = "DEMDEC_PACKAGE_PYTHON";

    /// <summary>Where <c>demdec setup</c> makes its environment unless told otherwise.</summary>
    public static string DefaultEnvironment => Path.Join(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "demdec",
        "venv");

    /// <summary>
    /// A Python that the user named is binding. Otherwise it is the first that is ready for use, so that an active
    /// environment without Stim, such as conda's base, does not hide the one that <c>demdec setup</c> made.
    /// </summary>
    public static Interpreter ForUse(string? named) => Find(named, found => found.HasStim);

    /// <summary>A Python to make a new environment from; if possible, one for which nothing must be compiled.</summary>
    public static Interpreter ForSetup(string? named) => Find(named, found => found.HasWheels);

    /// <summary>The program of an environment; a path that is no folder is taken to be the program.</summary>
    public static string ProgramIn(string path)
    {
        string[] places = OperatingSystem.IsWindows()
            ? [@"Scripts\python.exe", "python.exe"]
            : ["bin/python", "bin/python3"];
        return places.Select(place => Path.Join(path, place)).FirstOrDefault(File.Exists) ?? path;
    }

    /// <summary>The first that suits and can be embedded; failing that, the nearest miss.</summary>
    private static Interpreter Find(string? named, Func<Interpreter, bool> suits)
    {
        string origin = named is null ? Variable : "--python";
        if ((named ?? Read(Variable)) is { } path)
        {
            return Interpreter.Probe(ProgramIn(path), origin) ?? throw new PythonUnavailableException(
                $"{origin} names '{path}', which does not run as Python 3. Correct it, "
                + "or leave it out and run 'demdec setup'.");
        }

        List<Interpreter> others = [];
        foreach (var found in Candidates().OfType<Interpreter>())
        {
            if (found.Obstacle is null && suits(found))
                return found;
            others.Add(found);
        }

        string install = OperatingSystem.IsWindows() ? "winget install Python.Python.3.12"
            : OperatingSystem.IsMacOS() ? "brew install python@3.13"
            : "sudo apt install python3-venv libpython3-dev";
        return others.MinBy(other => other.Obstacle is not null) ?? throw new PythonUnavailableException(
            $"No Python was found. Install one, for example with '{install}', and run 'demdec setup'.");
    }

    private static IEnumerable<Interpreter?> Candidates()
    {
        (string? Folder, string Origin)[] environments =
        [
            (Read(PackageVariable), "demdec's own environment"),
            (Read("VIRTUAL_ENV"), "the active virtual environment"),
            (Read("CONDA_PREFIX"), "the active conda environment"),
            (DefaultEnvironment, "demdec setup"),
        ];
        foreach (var (folder, origin) in environments.Where(environment => Path.Exists(environment.Folder)))
            yield return Interpreter.Probe(ProgramIn(folder!), origin);

        string[] names = OperatingSystem.IsWindows() ? ["python.exe", "py.exe"] : ["python3", "python"];
        string[] folders = (Read("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
        var programs =
            folders.Select(folder => names.Select(name => Path.Join(folder, name)).FirstOrDefault(File.Exists));
        var versioned =
            from minor in Enumerable.Sequence(PythonEngine.MaxSupportedVersion.Minor, Interpreter.Oldest.Minor, -1)
            from folder in folders
            select Path.Join(folder, $"python3.{minor}");
        foreach (string program in programs.OfType<string>().Concat(versioned.Where(File.Exists)).Distinct())
            yield return Interpreter.Probe(program, "PATH");
    }

    private static string? Read(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value ? value : null;
}

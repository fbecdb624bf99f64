using System.CommandLine;
using DemDecoding.Files;

namespace DemDecoding.Cli;

/// <summary>A flag that names a file. No run starts whose output would replace an input or another output.</summary>
internal sealed class FileOption : Option<string>
{
    private readonly bool isOutput;

    private FileOption(string name, string description, bool required, bool isOutput)
        : base(name) => (Description, Required, HelpName, this.isOutput) = (description, required, "file", isOutput);

    public static FileOption Input(string name, string description, bool required = false) =>
        new(name, description, required, isOutput: false);

    public static FileOption Output(string name, string description, bool required = false) =>
        new(name, description, required, isOutput: true);

    /// <summary>Keeps an older name working.</summary>
    public FileOption Formerly(string name)
    {
        Aliases.Add(name);
        return this;
    }

    public static void RefuseClashes(ParseResult arguments)
    {
        List<FileOption> earlier = [];
        foreach (var option in arguments.CommandResult.Command.Options)
        {
            if (option is not FileOption file || arguments.GetValue(file) is not { } path)
                continue;

            // A flag with no value would otherwise take the next flag for its file.
            if (path.Length == 0 || path.StartsWith("--", StringComparison.Ordinal))
                throw new UsageException($"{file.Name} needs the name of a file.");
            if (file.isOutput && StandardStreams.InputFile is { } redirected)
                RefuseClash("Standard input", redirected, file.Name, path);
            foreach (var other in earlier)
            {
                if (file.isOutput || other.isOutput)
                    RefuseClash(other.Name, arguments.GetValue(other)!, file.Name, path);
            }

            earlier.Add(file);
        }
    }

    /// <summary>Refuses two paths, one or both to be written, that lead to the same file.</summary>
    public static void RefuseClash(string firstFlag, string firstPath, string secondFlag, string secondPath)
    {
        if (FilePaths.AreSameFile(firstPath, secondPath))
        {
            throw new UsageException($"{firstFlag} and {secondFlag} name the same file, {secondPath}. "
                + "An output must not replace an input or another output.");
        }
    }
}

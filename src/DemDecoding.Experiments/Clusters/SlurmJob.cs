using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Clusters;

/// <summary>A job array, in which each task runs one share of a sweep.</summary>
/// <param name="Tasks">The size of the array.</param>
/// <param name="Folder">The full path of the folder for the tasks' statistics and logs.</param>
/// <param name="Options">The user's options for sbatch, as they would be typed; each is one line.</param>
/// <param name="Command">The sweep, word by word, as it would run in the current folder.</param>
internal sealed partial record SlurmJob(
    int Tasks, string Folder, IReadOnlyList<string> Options, IReadOnlyList<string> Command)
{
    /// <summary>The command that submits <see cref="Script"/> from a file as <see cref="Submit"/> would.</summary>
    public string ManualCall =>
        $"sbatch {string.Join(' ', Binding.SelectMany(words => words).Select(ForShell))} SCRIPT";

    public string Script
    {
        get
        {
            List<string> defaults = ["--job-name=demdec", "--requeue", "--open-mode=append"];

            // Slurm expands no pattern in a name with a backslash; such a folder's logs go to Slurm's default place.
            if (!Folder.Any(letter => letter == '\\' || char.IsControl(letter)))
                defaults.Add($"--output={Path.Join(Folder.Replace("%", "%%"), "task-%a.log")}");

            string words = string.Concat(Command.Select((word, index) =>
                (index > 0 && word.StartsWith("--", StringComparison.Ordinal) ? " \\\n  " : " ") + ForShell(word)));
            var directives = defaults.Select(option => new[] { option }).Concat(Binding)
                .Select(option => $"#SBATCH {string.Join(' ', option.Select(ForDirective))}");
            return $$"""
                #!/bin/sh
                {{string.Join('\n', directives)}}
                cd {{ForShell(Environment.CurrentDirectory)}} || exit
                exec{{words}} \
                  --threads "${SLURM_CPUS_PER_TASK:-1}" \
                  --share "$SLURM_ARRAY_TASK_ID/{{Tasks}}"
                """;
        }
    }

    /// <summary>
    /// What must prevail. Variables such as <c>SBATCH_TIMELIMIT</c> override a script's lines, but not sbatch's own
    /// arguments, so these are given as both.
    /// </summary>
    private IEnumerable<string[]> Binding =>
        Options.Prepend($"--array=1-{Tasks}").SelectMany(text => OptionStart().Split(text.Trim())).Select(Words);

    /// <summary>Makes the folder and runs sbatch.</summary>
    public ExternalProgram Submit()
    {
        Directory.CreateDirectory(Folder);
        var arguments = Binding.SelectMany(words => words);
        return ExternalProgram.Run("sbatch", arguments, Script + "\n") ?? throw new IOException(
            "Cannot run sbatch. Submit from one of the cluster's login nodes, or print the script with --dry_run.");
    }

    /// <summary><c>-A proj</c> is two words. In <c>--comment=a b</c>, all after the sign is the value.</summary>
    private static string[] Words(string option) => NameAndValue().Match(option) is { Success: true } match
        ? [match.Groups["name"].Value, match.Groups["value"].Value]
        : [option];

    private static string ForShell(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>sbatch reads these lines itself: quotes group, a backslash escapes, and nothing is expanded.</summary>
    private static string ForDirective(string option) =>
        PlainWord().IsMatch(option) ? option : $"\"{option.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    [GeneratedRegex(@"\A[A-Za-z0-9_%+=:,./@-]+\z")]
    private static partial Regex PlainWord();

    /// <summary>The space before another option, unless a quote is open there.</summary>
    [GeneratedRegex("""(?<=\A(?:[^"']|"[^"]*"|'[^']*')*) +(?=--?[A-Za-z])""")]
    private static partial Regex OptionStart();

    [GeneratedRegex("""\A(?<name>-[A-Za-z]|--[\w-]+) +(?:"(?<value>[^"]*)"|'(?<value>[^']*)'|(?<value>.+))\z""")]
    private static partial Regex NameAndValue();
}

using System.Text.RegularExpressions;

namespace DemDecoding.Cli;

/// <summary>The batch script of a job array, in which each task runs one share of a sweep.</summary>
internal static partial class SlurmScript
{
    /// <param name="tasks">The size of the array.</param>
    /// <param name="folder">The full path of the folder for the tasks' logs.</param>
    /// <param name="options">The user's options for sbatch, which come last and so prevail.</param>
    /// <param name="command">The sweep, word by word, as it would run in the current folder.</param>
    public static string Write(int tasks, string folder, IEnumerable<string> options, IEnumerable<string> command)
    {
        List<string> directives = ["--job-name=demdec", $"--array=1-{tasks}", "--requeue", "--open-mode=append"];

        // Slurm expands no pattern in a name with a backslash; such a folder's logs go to Slurm's default place.
        if (!folder.Any(letter => letter == '\\' || char.IsControl(letter)))
            directives.Add($"--output={Path.Join(folder.Replace("%", "%%"), "task-%a.log")}");

        string words = string.Concat(command.Select((word, index) =>
            (index > 0 && word.StartsWith("--", StringComparison.Ordinal) ? " \\\n  " : " ") + ForShell(word)));
        return $$"""
            #!/bin/sh
            {{string.Join('\n', directives.Concat(options).Select(option => $"#SBATCH {ForDirective(option)}"))}}
            cd {{ForShell(Environment.CurrentDirectory)}} || exit
            exec{{words}} \
              --threads "${SLURM_CPUS_PER_TASK:-1}" \
              --share "$SLURM_ARRAY_TASK_ID/{{tasks}}"
            """;
    }

    private static string ForShell(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>sbatch reads these lines itself: quotes group, a backslash escapes, and nothing is expanded.</summary>
    private static string ForDirective(string option) => option.Any(char.IsControl)
        ? throw new UsageException($"An option for sbatch must be one line, unlike '{TextTable.Printable(option)}'.")
        : PlainWord().IsMatch(option) ? option : $"\"{option.Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    [GeneratedRegex(@"\A[A-Za-z0-9_%+=:,./@-]+\z")]
    private static partial Regex PlainWord();
}

using System.CommandLine;
using System.CommandLine.Parsing;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Cli;

/// <summary>The flags that cut a sweep into parts, and hand the parts to Slurm.</summary>
internal sealed class SlurmFlags(Subcommand command, Option<string> threads)
{
    private const int MostTasks = 1_000_000;

    private readonly Option<string> tasks = command.With(Flags.Number(
        "--slurm", "Submit the sweep as a job array of this many tasks, which write into the folder --out."));

    private readonly Option<string> partition =
        command.With(ExperimentFlags.Text("--partition", "name", "Slurm's partition."));

    private readonly Option<string> time =
        command.With(ExperimentFlags.Text("--time", "limit", "Slurm's time limit for each task, such as 2:00:00."));

    private readonly Option<string[]> others = command.With(ExperimentFlags.Repeated(
        "--sbatch", "option", "One more option for sbatch, as in --sbatch=--mem=4G; may be repeated."));

    private readonly Option<bool> dryRun =
        command.With(Flags.Switch("--dry_run", "Print the batch script and submit nothing."));

    private readonly Option<string> share = command.With(ExperimentFlags.Text(
        "--share", "i/n", "Run part i of n, counting from 1, into the folder --out, as a task of the array does."));

    /// <summary>Whether the sweep is to be cut into parts, or is one.</summary>
    public bool IsSplit(ParseResult arguments) => arguments.IsGiven(tasks) || arguments.IsGiven(share);

    public Share ReadShare(ParseResult arguments)
    {
        if (arguments.GetValue(share) is not { } text)
            return Share.Whole;
        if (arguments.IsGiven(tasks))
            throw new UsageException("--share does not go with --slurm, which gives each task its share.");
        return text.Split('/') is [var first, var second] && int.TryParse(first, out int number)
            && int.TryParse(second, out int count) && number >= 1 && number <= count
            ? new Share(number, count)
            : throw new UsageException($"--share must be i/n with i from 1 to n, not '{text}'.");
    }

    /// <summary>Submits or prints the job, if that was asked for.</summary>
    public bool Submit(ParseResult arguments, Terminal terminal, string folder, IEnumerable<SweepPoint> points)
    {
        Option[] submitting = [tasks, partition, time, others, dryRun];
        if (arguments.GetNumber(tasks, 1, MostTasks) is not { } count)
        {
            return submitting.FirstOrDefault(arguments.IsGiven) is { } stray
                ? throw new UsageException($"{stray.Name} needs --slurm.")
                : false;
        }

        ShareFolder.RequireFit(folder, count);
        var call = TaskCommand(arguments, leftOut: [.. submitting, threads]);
        string script = SlurmScript.Write(count, Path.GetFullPath(folder), SbatchOptions(arguments), call);
        if (arguments.GetValue(dryRun))
        {
            terminal.Print(script);
            return true;
        }

        // A bad file or a missing package shows now, and not after a day in the queue.
        int pointCount = points.Count();
        Directory.CreateDirectory(folder);
        var sbatch = ExternalProgram.Run("sbatch", [], script + "\n") ?? throw new IOException(
            "Cannot run sbatch. Submit from one of the cluster's login nodes, or print the script with --dry_run.");
        if (sbatch.Output.Length > 0)
            terminal.Print(sbatch.Output);
        if (sbatch.Status != 0)
            throw new IOException($"sbatch ended with status {sbatch.Status}. {sbatch.Errors}".TrimEnd());
        if (sbatch.Errors.Length > 0)
            terminal.Note(sbatch.Errors);
        terminal.Note($"Submitted {pointCount} point(s). merge, threshold and plot take the folder {folder}.");
        return true;
    }

    private IEnumerable<string> SbatchOptions(ParseResult arguments)
    {
        if (arguments.GetThreads(threads) is { } cores && arguments.GetValue(threads) != "0")
            yield return $"--cpus-per-task={cores}";
        foreach (var flag in new[] { partition, time }.Where(arguments.IsGiven))
            yield return $"{flag.Name}={arguments.GetValue(flag)}";
        foreach (string option in arguments.GetValue(others) ?? [])
        {
            yield return option.StartsWith('-')
                ? option
                : throw new UsageException(
                    $"--sbatch takes one whole option, as in --sbatch=--mem=4G, not '{option}'.");
        }
    }

    /// <summary>This very call, by this very program, without the flags that only the submission needs.</summary>
    private static List<string> TaskCommand(ParseResult arguments, Option[] leftOut)
    {
        List<string> words = [Environment.ProcessPath!];
        if (Path.GetFileNameWithoutExtension(words[0]) == "dotnet")
            words.Add(Path.Join(AppContext.BaseDirectory, "demdec.dll"));
        words.Add(arguments.CommandResult.Command.Name);
        foreach (var given in arguments.CommandResult.Children.OfType<OptionResult>())
        {
            if (given.Implicit || leftOut.Contains(given.Option))
                continue;
            string name = given.Option.Name;
            words.AddRange(
                given.Tokens.Count == 0 ? [name] : given.Tokens.SelectMany(token => new[] { name, token.Value }));
        }

        return words;
    }
}

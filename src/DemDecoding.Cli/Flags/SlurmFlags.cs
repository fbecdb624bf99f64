using System.CommandLine;
using System.CommandLine.Parsing;
using DemDecoding.Experiments.Clusters;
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
        "--sbatch", "option", "More for sbatch, as in --sbatch=--mem=4G or --sbatch='-A proj'; may be repeated."));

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

    /// <summary>Submits or prints the job, if that was asked for. A submission is checked first.</summary>
    public bool Submit(ParseResult arguments, Terminal terminal, string folder, Action check)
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
        var job = new SlurmJob(count, Path.GetFullPath(folder), SbatchOptions(arguments), call);
        if (arguments.GetValue(dryRun))
        {
            terminal.Print(job.Script);
            var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>();
            if (variables.FirstOrDefault(name => name.StartsWith("SBATCH_", StringComparison.Ordinal)) is { } set)
                terminal.Warn($"Variables such as {set} override a script's #SBATCH lines. Run: {job.ManualCall}");
            return true;
        }

        // A bad file or a missing package shows now, and not after a day in the queue.
        check();
        var sbatch = job.Submit();
        if (sbatch.Output.Length > 0)
            terminal.Print(sbatch.Output);
        if (sbatch.Status != 0)
            throw new IOException($"sbatch ended with status {sbatch.Status}. {sbatch.Errors}".TrimEnd());
        if (sbatch.Errors.Length > 0)
            terminal.Note(sbatch.Errors);
        terminal.Note($"Submitted. merge, threshold and plot take the folder {folder}.");
        return true;
    }

    private List<string> SbatchOptions(ParseResult arguments)
    {
        List<string> options =
        [
            .. new[] { partition, time }.Where(arguments.IsGiven)
                .Select(flag => $"{flag.Name}={arguments.GetValue(flag)}"),
            .. arguments.GetValue(others) ?? [],
        ];
        if (arguments.GetThreads(threads) is { } cores && arguments.GetValue(threads) != "0")
            options.Insert(0, $"--cpus-per-task={cores}");
        if (options.Find(option => !option.StartsWith('-')) is { } part)
            throw new UsageException($"--sbatch takes one whole option, as in --sbatch=--mem=4G, not '{part}'.");
        return options.Find(option => option.Any(char.IsControl)) is { } lines
            ? throw new UsageException($"An option for sbatch must be one line, unlike '{TextTable.Printable(lines)}'.")
            : options;
    }

    /// <summary>This very call, by this very program, without the flags that only the submission needs.</summary>
    private static List<string> TaskCommand(ParseResult arguments, Option[] leftOut)
    {
        List<string> words = [Stim.Embedding.Restart.Program];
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

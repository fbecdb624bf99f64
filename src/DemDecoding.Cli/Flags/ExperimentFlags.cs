using System.CommandLine;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>Flags that several of the experiments' subcommands have.</summary>
internal static class ExperimentFlags
{
    private const int MostThreads = 4096;

    public static Option<string> Python() =>
        Text("--python", "path", "The Python to use: its program or its environment.");

    public static Option<string> Seed() => Flags.Number("--seed", "Fixes the shots. Without it, every run differs.");

    public static Option<bool> AsJson() => Flags.Switch("--json", "Print JSON instead of a table.");

    public static Option<string> Text(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind };

    /// <summary>A flag that may be given many times, with one value each time.</summary>
    public static Option<string[]> Repeated(string name, string kind, string description) =>
        new(name) { Description = description, HelpName = kind, Arity = ArgumentArity.OneOrMore };

    /// <summary>The terms in a flag's values, each of which is one or more, as <c>d=3,p=0.005</c> is.</summary>
    public static List<Term> Terms(string flag, string[]? values) => [.. (values ?? []).SelectMany(text =>
        Term.Split(text) ?? throw new UsageException($"{flag} takes KEY=VALUE, not '{text}'."))];

    public static ulong? GetSeed(this ParseResult arguments, Option<string> seed) =>
        arguments.GetNumber(seed, 0UL, ulong.MaxValue);

    /// <summary>The number of threads that was asked for, with 0 standing for every core.</summary>
    public static int? GetThreads(this ParseResult arguments, Option<string> threads) =>
        arguments.GetNumber(threads, 0, MostThreads) is var count && count == 0 ? Environment.ProcessorCount : count;

    public static bool IsGiven(this ParseResult arguments, Option option) =>
        arguments.GetResult(option) is { Implicit: false };

    /// <summary>The figure to write, checked before any long work.</summary>
    public static string? GetFigure(this ParseResult arguments, Option<string> figure)
    {
        if (arguments.GetValue(figure) is not { } path)
            return null;
        if (!FigureFormat.IsKnown(path))
            throw new UsageException($"{figure.Name} must end in {FigureFormat.Choices}, unlike '{path}'.");
        Files.AtomicOutput.Create(path).Dispose();
        return path;
    }

    /// <summary>The files that were named, with any patterns expanded.</summary>
    public static string[] RequirePaths(string[]? paths) =>
        paths?.FirstOrDefault(path => path.Length == 0 || path.StartsWith("--", StringComparison.Ordinal)) is { } stray
            ? throw new UsageException($"Unrecognized argument '{stray}'.")
            : [.. (paths ?? []).SelectMany(FilePattern.Expand)];
}

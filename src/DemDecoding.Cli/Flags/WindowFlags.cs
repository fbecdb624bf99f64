using System.CommandLine;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>The flags that cut a shot into sliding windows.</summary>
internal sealed class WindowFlags(Subcommand command)
{
    private readonly Option<string> window = command.With(Flags.Number(
        "--window", "Decode in sliding windows of this many rounds, without unrolling the model's loops."));

    private readonly Option<string> commit =
        command.With(Flags.Number("--commit", "The rounds that each window settles; by default half of them."));

    private readonly Option<string> coordinate = command.With(Flags.Number(
        "--round_coordinate", "Which coordinate of a detector is its round, from 0; by default it is found."));

    private readonly FileOption rounds = command.With(FileOption.Input(
        "--detector_rounds", "The round of every detector, as text or .npy, in place of a coordinate."));

    public SlidingWindows? Read(ParseResult arguments)
    {
        if (arguments.GetNumber(window, 1, int.MaxValue) is not int size)
        {
            return Array.Find([commit, coordinate, rounds], flag => arguments.GetValue(flag) is not null) is { } stray
                ? throw new UsageException($"{stray.Name} needs {window.Name}.")
                : null;
        }

        int? settled = arguments.GetNumber(commit, 1, size), axis = arguments.GetNumber(coordinate, 0, int.MaxValue);
        string? path = arguments.GetValue(rounds);
        return axis is not null && path is not null
            ? throw new UsageException($"Give either {coordinate.Name} or {rounds.Name}.")
            : new SlidingWindows(size, settled, axis, path is null ? null : IntegerList.Load(path));
    }
}

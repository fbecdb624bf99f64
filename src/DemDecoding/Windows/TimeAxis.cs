using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>Reads each detector's round from its coordinates.</summary>
internal static class TimeAxis
{
    private const string Advice = "Give each detector's round (--detector_rounds, or detector_rounds), or say which "
        + "coordinate is the round (--round_coordinate, or round_coordinate).";

    private const int Unknown = int.MinValue;

    /// <summary>Up to this many coordinates follow Stim's habit of (x, y, t). A fourth is usually a label.</summary>
    private const int UsualAxes = 3;

    /// <param name="model">Has the coordinates.</param>
    /// <param name="axis">The one that is time; null finds it.</param>
    /// <exception cref="InvalidInputException">A detector has no round, or time cannot be told.</exception>
    public static int[] Rounds(RolledModel model, int? axis)
    {
        axis ??= Find(model);
        int[] rounds = Along(model, axis);
        string lacking = axis is null ? "coordinates" : $"coordinate {axis} (counting from 0)";
        return Array.IndexOf(rounds, Unknown) is >= 0 and int bare
            ? throw new InvalidInputException(
                $"Windows need rounds, but D{bare} has no {lacking}, or one too large. {Advice}")
            : rounds;
    }

    /// <summary>The axis that is time, or null for each detector's last.</summary>
    private static int? Find(RolledModel model)
    {
        var coordinates = model.Coordinates;
        int[] axes = [.. Enumerable.Range(0, coordinates.AxisCount)];
        if (Array.FindAll(axes, axis => axis < coordinates.Origin.Length && coordinates.Origin[axis] != 0)
            is [int shifted] && !Along(model, shifted).Contains(Unknown))
        {
            return shifted;
        }

        if (axes.Length <= UsualAxes)
            return null;

        // A label that changes once, as for the last round, rises too. It is no rival to one that changes more often.
        var rising = axes.Select(axis => (Axis: axis, Steps: Steps(Along(model, axis)))).ToList();
        int least = rising.Exists(each => each.Steps.Count > 1) ? 2 : 1;
        rising.RemoveAll(each => each.Steps.Count < least);
        if (rising is [var first, ..] && rising.TrueForAll(each => each.Steps.SequenceEqual(first.Steps)))
            return first.Axis;

        string cause = rising.Count == 0
            ? "none rises steadily"
            : $"{string.Join(" and ", rising.Select(each => each.Axis))} (counting from 0) all rise";
        throw new InvalidInputException(
            $"Windows need rounds, but of the detectors' {axes.Length} coordinates {cause}. {Advice}");
    }

    /// <summary>The detectors at which the rounds go up; none if they ever go down, or one is unknown.</summary>
    private static List<int> Steps(int[] rounds)
    {
        List<int> steps = [];
        for (int detector = 1; detector < rounds.Length; detector++)
        {
            if (rounds[detector] < rounds[detector - 1] || rounds[detector - 1] == Unknown)
                return [];
            if (rounds[detector] > rounds[detector - 1])
                steps.Add(detector);
        }

        return steps;
    }

    /// <summary>The whole part of each detector's coordinate. One too large for a round is as good as none.</summary>
    private static int[] Along(RolledModel model, int? axis)
    {
        // Many shifts by a fraction can add up to just under a whole number.
        const double Rounding = 1e-6;

        var rounds = new int[model.DetectorCount];
        Array.Fill(rounds, Unknown);
        model.Coordinates.ForEach(axis, rounds.Length, (detector, time) =>
            rounds[detector] = Math.Abs(time) < int.MaxValue ? (int)Math.Floor(time + Rounding) : Unknown);
        return rounds;
    }
}

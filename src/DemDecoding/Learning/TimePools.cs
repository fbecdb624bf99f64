using System.Globalization;
using DemDecoding.Windows;

namespace DemDecoding.Learning;

/// <summary>Finds the columns that are shifts of one another in time, from the detectors' coordinates.</summary>
internal static class TimePools
{
    /// <summary>Each detector's coordinates; none where the model gives none.</summary>
    public static List<double>[] Coordinates(DetectorErrorModel model)
    {
        List<double>[] all = [.. Enumerable.Range(0, model.DetectorCount).Select(_ => new List<double>())];
        for (int axis = 0; axis < model.Rolled.Coordinates.AxisCount; axis++)
            model.Rolled.Coordinates.ForEach(axis, all.Length, (detector, value) => all[detector].Add(value));
        return all;
    }

    /// <summary>
    /// For each column, the first one of its pool. A column is alone if it touches the first or the last round, where
    /// other gates run, or if the rounds cannot be told.
    /// </summary>
    public static int[] Of(DetectorErrorModel model)
    {
        int[] pools = [.. Enumerable.Range(0, model.ColumnCount)];
        if (Rounds(model) is not [_, ..] rounds)
            return pools;

        var (places, firstRound, lastRound) = (Places(Coordinates(model), rounds), rounds.Min(), rounds.Max());
        Dictionary<string, int> firsts = [];
        for (int column = 0; column < pools.Length; column++)
        {
            int[] detectors = [.. model.CheckMatrix.Column(column)];
            if (detectors.Length == 0 || detectors.Any(each => rounds[each] == firstRound || rounds[each] == lastRound))
                continue;
            int start = detectors.Min(each => rounds[each]);
            var shape = detectors.Select(each => (Place: places[each], Delay: rounds[each] - start)).Order();
            string key = $"{string.Concat(shape)} {string.Join(' ', model.ObservableMatrix.Column(column).ToArray())}";
            pools[column] = firsts.TryAdd(key, column) ? column : firsts[key];
        }

        return pools;
    }

    private static int[] Rounds(DetectorErrorModel model)
    {
        try
        {
            return TimeAxis.Rounds(model.Rolled, axis: null);
        }
        catch (InvalidInputException)
        {
            return [];
        }
    }

    /// <summary>Numbers the detectors by their coordinates, but for those that follow the round in all.</summary>
    private static int[] Places(List<double>[] coordinates, int[] rounds)
    {
        bool[] isTime = [.. Enumerable.Range(0, coordinates.Max(each => each.Count)).Select(axis => coordinates
            .Zip(rounds, (each, round) => axis < each.Count && Math.Abs(each[axis] - round) < 1).All(holds => holds))];
        Dictionary<string, int> numbers = [];
        return Array.ConvertAll(coordinates, each =>
        {
            string key = string.Join(' ', each.Where((_, axis) => !isTime[axis])
                .Select(value => value.ToString(CultureInfo.InvariantCulture)));
            numbers.TryAdd(key, numbers.Count);
            return numbers[key];
        });
    }
}

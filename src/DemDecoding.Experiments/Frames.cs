using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;
using Microsoft.Data.Analysis;

namespace DemDecoding.Experiments;

/// <summary>Lays results out as data frames.</summary>
internal static class Frames
{
    public static DataFrame Of(IReadOnlyList<Tally> rows)
    {
        var rates = rows.Select(row => Rate.Of(row.Errors, row.Kept)).ToList();
        var frame = new DataFrame(
            new StringDataFrameColumn("decoder", rows.Select(row => row.Decoder)),
            new Int64DataFrameColumn("shots", rows.Select(row => row.Shots)),
            new Int64DataFrameColumn("errors", rows.Select(row => row.Errors)),
            new Int64DataFrameColumn("discards", rows.Select(row => row.Discards)),
            new DoubleDataFrameColumn("seconds", rows.Select(row => row.Seconds)),
            new DoubleDataFrameColumn("rate", rates.Select(rate => rate.Best)),
            new DoubleDataFrameColumn("low", rates.Select(rate => rate.Low)),
            new DoubleDataFrameColumn("high", rates.Select(rate => rate.High)),
            new StringDataFrameColumn("strong_id", rows.Select(row => row.StrongId)),
            new StringDataFrameColumn("json_metadata", rows.Select(row => row.Metadata.Json)));
        var mistakes = rows.Select(row => row.ErrorsByObservable()).ToList();
        foreach (int index in Enumerable.Range(0, mistakes.Select(errors => errors.Length).DefaultIfEmpty().Max()))
        {
            frame.Columns.Add(new Int64DataFrameColumn(
                $"errors_L{index}", mistakes.Select(errors => errors.Cast<long?>().ElementAtOrDefault(index))));
        }

        string[] taken = [.. frame.Columns.Select(column => column.Name)];
        foreach (string key in rows.SelectMany(row => row.Metadata.Keys.Union(row.Metadata.StoredKeys)).Except(taken))
        {
            bool numeric = rows.All(row => row.Metadata.Number(key) is not null || row.Metadata.Text(key) is null);
            frame.Columns.Add(numeric
                ? new DoubleDataFrameColumn(key, rows.Select(row => row.Metadata.Number(key)))
                : new StringDataFrameColumn(key, rows.Select(row => row.Metadata.Text(key))));
        }

        return frame;
    }

    public static DataFrame Of(IReadOnlyList<Disagreement> pairs) => new(
        new StringDataFrameColumn("first", pairs.Select(pair => pair.First)),
        new StringDataFrameColumn("second", pairs.Select(pair => pair.Second)),
        new Int64DataFrameColumn("only_first_wrong", pairs.Select(pair => pair.OnlyFirstWrong)),
        new Int64DataFrameColumn("only_second_wrong", pairs.Select(pair => pair.OnlySecondWrong)),
        new DoubleDataFrameColumn("p_value", pairs.Select(pair => pair.PValue)));

    public static DataFrame Of(IReadOnlyList<ThresholdEstimate> estimates) => new(
        new StringDataFrameColumn("name", estimates.Select(estimate => estimate.Series.Decoder)),
        new StringDataFrameColumn("variant", estimates.Select(estimate => estimate.Series.Variant)),
        new DoubleDataFrameColumn("threshold", estimates.Select(estimate => estimate.Fit?.Threshold)),
        new DoubleDataFrameColumn("low", estimates.Select(estimate => estimate.Low)),
        new DoubleDataFrameColumn("high", estimates.Select(estimate => estimate.High)),
        new DoubleDataFrameColumn("nu", estimates.Select(estimate => estimate.Fit?.Nu)),
        new DoubleDataFrameColumn("reduced_chi_squared", estimates.Select(estimate => estimate.ReducedChiSquared)),
        new StringDataFrameColumn("note", estimates.Select(estimate => estimate.Note)));
}

using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;
using Microsoft.Data.Analysis;

namespace DemDecoding.Experiments;

/// <summary>Lays results out as data frames.</summary>
internal static class Frames
{
    public static DataFrame Of(IReadOnlyList<Tally> rows, params DataFrameColumn[] more)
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

        Array.ForEach(more, frame.Columns.Add);
        return WithMetadata(frame, [.. rows.Select(row => row.Metadata)]);
    }

    /// <summary>The decoders and the pairs of a comparison in which none has failed.</summary>
    public static (DataFrame Decoders, DataFrame Pairs) Of(Comparison comparison)
    {
        comparison.RequireNoFailure();
        var (rows, latencies) = (comparison.Totals, comparison.Latencies);
        DataFrameColumn[] times = !comparison.Point.MeasuresLatency ? [] :
        [
            Column("median", latency => latency.Median), Column("p99", latency => latency.Percentile99),
            Column("p99_9", latency => latency.Percentile999), Column("max", latency => latency.Maximum),
        ];
        return (Of(rows, times), Of(comparison.Pairs.ToList()));

        DoubleDataFrameColumn Column(string name, Func<Latency, double?> pick) => new(
            $"latency_{name}", rows.Select(row => latencies.TryGetValue(row.Decoder, out var own) ? pick(own) : null));
    }

    /// <summary>A row for each cut of each row's curve.</summary>
    public static DataFrame OfCurves(IReadOnlyList<Tally> rows)
    {
        var cuts = rows.SelectMany(GapCounts.Curve, (row, cut) => (Cut: cut, Row: cut.Like(row))).ToList();
        return Of(
            cuts.ConvertAll(one => one.Row),
            new DoubleDataFrameColumn("min_gap", cuts.Select(one => one.Cut.MinGap)),
            new DoubleDataFrameColumn("errors_due", cuts.Select(one => one.Cut.ErrorsDue)));
    }

    public static DataFrame Of(IReadOnlyList<Reading> rows) => WithMetadata(
        new DataFrame(
            new StringDataFrameColumn("decoder", rows.Select(row => row.Decoder)),
            new StringDataFrameColumn("kind", rows.Select(row => row.Counts is null ? "estimated" : "counted")),
            new Int64DataFrameColumn("shots", rows.Select(row => row.Counts?.Shots)),
            new Int64DataFrameColumn("errors", rows.Select(row => row.Counts?.Errors)),
            new Int64DataFrameColumn("discards", rows.Select(row => row.Counts?.Discards)),
            new DoubleDataFrameColumn("rate", rows.Select(row => row.Rate?.Best)),
            new DoubleDataFrameColumn("low", rows.Select(row => row.Rate?.Low)),
            new DoubleDataFrameColumn("high", rows.Select(row => row.Rate?.High)),
            new StringDataFrameColumn("note", rows.Select(row => row.Note)),
            new StringDataFrameColumn("strong_id", rows.Select(row => row.StrongId))),
        [.. rows.Select(row => row.Metadata)]);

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
        new StringDataFrameColumn("note", estimates.Select(estimate => estimate.Note)),
        new Int64DataFrameColumn("points", estimates.Select(estimate => (long)estimate.Series.Points.Count)),
        new Int64DataFrameColumn("points_fitted", estimates.Select(estimate => (long)estimate.Fitted.Count)),
        new StringDataFrameColumn("pooled", estimates.Select(estimate => estimate.Series.Pooled)));

    public static DataFrame Of(IReadOnlyList<Extrapolation> fits) => new(
        new StringDataFrameColumn("decoder", fits.Select(fit => fit.Series.Decoder)),
        new StringDataFrameColumn("variant", fits.Select(fit => fit.Series.Variant)),
        new DoubleDataFrameColumn("p", fits.Select(fit => fit.P)),
        new DoubleDataFrameColumn("lambda", fits.Select(fit => fit.Fit?.Best.Lambda)),
        new DoubleDataFrameColumn("low", fits.Select(fit => fit.LambdaInterval?.Low)),
        new DoubleDataFrameColumn("high", fits.Select(fit => fit.LambdaInterval?.High)),
        new Int64DataFrameColumn("distance", fits.Select(fit => fit.Distance)),
        new Int64DataFrameColumn("distance_low", fits.Select(fit => fit.DistanceInterval.Low)),
        new Int64DataFrameColumn("distance_high", fits.Select(fit => fit.DistanceInterval.High)),
        new Int64DataFrameColumn("qubits", fits.Select(fit => fit.Qubits)),
        new DoubleDataFrameColumn("reduced_chi_squared", fits.Select(fit => fit.Fit?.ReducedDeviance)),
        new BooleanDataFrameColumn("poor_fit", fits.Select(fit => fit.Fit?.IsPoor)),
        new BooleanDataFrameColumn("rounds_fitted", fits.Select(fit => fit.Codes.All(code => code.SpansRounds))),
        new StringDataFrameColumn("pooled", fits.Select(fit => fit.Series.Pooled)),
        new StringDataFrameColumn("note", fits.Select(fit => fit.Note)));

    /// <summary>Adds a column for each key. One whose name is taken becomes <c>metadata_KEY</c>.</summary>
    private static DataFrame WithMetadata(DataFrame frame, List<Metadata> rows)
    {
        var taken = frame.Columns.Select(column => column.Name).ToHashSet();
        string[] keys = [.. rows.SelectMany(row => row.Keys.Union(row.StoredKeys)).Distinct()];
        foreach (string key in keys)
        {
            string name = key;
            while (name.Length == 0 || name != key && keys.Contains(name) || !taken.Add(name))
                name = $"metadata_{name}";
            frame.Columns.Add(rows.TrueForAll(row => row.Number(key) is not null || row.Text(key) is null)
                ? new DoubleDataFrameColumn(name, rows.Select(row => row.Number(key)))
                : new StringDataFrameColumn(name, rows.Select(row => row.Text(key))));
        }

        return frame;
    }
}

using DemDecoding.Experiments.Plots;

namespace DemDecoding.Cli;

/// <summary>How well a model fits its shots, as tables of what stands out.</summary>
internal static class ModelFitReport
{
    private const int MostLines = 8;

    public static string Of(ModelFit fit)
    {
        string summary = TextTable.Render(
            [$"{fit.Shots} shots, {fit.ShotsFitted} fitted", "given", "learned"],
            [
                ["rms error of the detectors' rates", Misfit(rate => rate.Before), Misfit(rate => rate.After)],
                ["pairs with unexplained correlation", $"{fit.UnexplainedBefore}", $"{fit.UnexplainedAfter}"],
            ]);
        var furthest = fit.Rates.OrderByDescending(rate => Math.Abs(rate.Observed - rate.Before));
        List<string> parts = [summary, Table("rates furthest from the given model", furthest)];
        if (fit.Correlations.Count > 0)
            parts.Add(Table("strongest unexplained correlations", fit.Correlations));
        return string.Join("\n\n", parts);

        string Misfit(Func<FitValue, double> expected) =>
            $"{Math.Sqrt(fit.Rates.Average(rate => Math.Pow(rate.Observed - expected(rate), 2))):F5}";
    }

    private static string Table(string title, IEnumerable<FitValue> values) => TextTable.Render(
        [title, "observed", "given", "learned"],
        values.Take(MostLines).Select(value => new[]
        {
            string.Join(" and ", FitPlot.Names(value)),
            $"{value.Observed:F5}", $"{value.Before:F5}", $"{value.After:F5}",
        }));
}

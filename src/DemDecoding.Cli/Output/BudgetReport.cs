using DemDecoding.Experiments;
using DemDecoding.Experiments.Budgets;
using DemDecoding.Experiments.Estimates;
using static System.FormattableString;

namespace DemDecoding.Cli;

/// <summary>An error budget as a table or as JSON.</summary>
internal static class BudgetReport
{
    public static string ToText(ErrorBudget budget)
    {
        var (rate, low, high) = budget.Rate;
        string table = TextTable.Render(
            [$"{budget.By}".ToLowerInvariant(), "exponent", "low", "high", "share"],
            budget.Exponents.Append(budget.Total).Select(source => new[]
            {
                source.Name, Invariant($"{source.Best:F3}"), Invariant($"{source.Low:F3}"),
                Invariant($"{source.High:F3}"), Invariant($"{100 * source.Best / budget.Total.Best:F1}%"),
            }));
        string counts = budget.Method == Verdict.BySampling
            ? $"{budget.Failures} failures in {budget.Shots} shots"
            : $"estimated from {budget.Shots} trials";
        string blame = budget.FailingShots.Count == 0 ? "" :
            $"\nIn {budget.FailingShots.Count(shot => shot.BlamesDecoder)} of the {budget.FailingShots.Count} failing "
            + "shots written, the decoder passed over a likelier explanation.";
        return Invariant($"{table}\n\nRate per shot {rate:0.00e-0} ({low:0.00e-0} to {high:0.00e-0}), {counts}.")
            + blame;
    }

    public static string ToJson(ErrorBudget budget) => Json.Object(json =>
    {
        json.WriteString("by", $"{budget.By}".ToLowerInvariant());
        json.WriteString("method", budget.Method);
        json.WriteNumber("shots", budget.Shots);
        json.WriteNumber("failures", budget.Failures);
        json.WriteFinite("rate", budget.Rate.Best);
        json.WriteFinite("low", budget.Rate.Low);
        json.WriteFinite("high", budget.Rate.High);
        json.WriteStartObject("total");
        Write(budget.Total);
        json.WriteEndObject();
        json.WriteObjects("sources", budget.Exponents, source =>
        {
            json.WriteString("name", source.Name);
            Write(source);
            json.WriteFinite("share", source.Best / budget.Total.Best);
        });

        void Write(Exponent source)
        {
            json.WriteFinite("exponent", source.Best);
            json.WriteFinite("low", source.Low);
            json.WriteFinite("high", source.High);
        }
    });
}

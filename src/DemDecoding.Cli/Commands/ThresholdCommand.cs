using System.CommandLine;
using System.Text.Json;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary><c>demdec threshold</c>.</summary>
internal sealed class ThresholdCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly Option<string> per;
    private readonly Option<bool> asJson;

    public ThresholdCommand()
        : base("threshold", "Fits each decoder's threshold by finite-size scaling.")
    {
        statistics = new StatisticsFlags(this);
        per = With(StatisticsFlags.Per());
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var rows = statistics.Load(arguments, terminal);
        var estimates = StatisticsFlags.Estimate(rows, arguments.GetValue(per) == "round", terminal);
        terminal.Print(!arguments.GetValue(asJson) ? Reports.Thresholds(estimates) : Json.Object(json =>
        {
            json.WriteString("per", arguments.GetValue(per));
            json.WriteStartArray("decoders");
            estimates.ForEach(estimate => Write(json, estimate));
            json.WriteEndArray();
        }));
    }

    private static void Write(Utf8JsonWriter json, ThresholdEstimate estimate)
    {
        json.WriteStartObject();
        json.WriteString("name", estimate.Series.Decoder);
        json.WriteString("variant", estimate.Series.Variant);
        Number("threshold", estimate.Fit?.Threshold);
        Number("low", estimate.Low);
        Number("high", estimate.High);
        Number("nu", estimate.Fit?.Nu);
        Number("reduced_chi_squared", estimate.ReducedChiSquared);
        Number("points", estimate.Series.Points.Count);
        Number("points_fitted", estimate.Fitted.Count);
        json.WriteString("note", estimate.Note);
        json.WriteEndObject();

        void Number(string name, double? value)
        {
            if (value is { } number)
                json.WriteNumber(name, number);
            else
                json.WriteNull(name);
        }
    }
}

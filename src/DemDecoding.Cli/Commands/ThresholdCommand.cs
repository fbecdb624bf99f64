using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary><c>demdec threshold</c>.</summary>
internal sealed class ThresholdCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly UnitFlags units;
    private readonly Option<bool> asJson;

    public ThresholdCommand()
        : base("threshold", "Fits each decoder's threshold by finite-size scaling.")
    {
        statistics = new StatisticsFlags(this);
        units = new UnitFlags(this, usual: "shot");
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var unit = units.Read(arguments);
        var estimates = ThresholdEstimate.Of(statistics.LoadReadings(arguments, terminal), unit, terminal.Warn);
        terminal.Print(!arguments.GetValue(asJson) ? FitReports.Thresholds(estimates) : Json.Object(json =>
        {
            UnitFlags.Write(json, unit);
            json.WriteFrame("decoders", Frames.Of(estimates));
        }));
    }
}

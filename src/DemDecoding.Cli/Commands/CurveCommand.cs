using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Postselection;

namespace DemDecoding.Cli;

/// <summary><c>demdec curve</c>.</summary>
internal sealed class CurveCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly FileOption plot;
    private readonly Option<bool> asJson;

    public CurveCommand()
        : base("curve", "Gives the error rate against the share of shots discarded, from a sweep with --curve.")
    {
        statistics = new StatisticsFlags(this);
        plot = With(FileOption.Output("--plot", "Also draw the curves in this file."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? figure = arguments.GetFigure(plot);
        var rows = statistics.Load(arguments, terminal, figure).FindAll(row => GapCounts.Curve(row).Count > 0);
        if (rows.Count == 0)
            throw new InvalidInputException("No row has counts of gaps. Sweep with --curve to get them.");

        var report = new RateReport(rows, withPoints: true);
        terminal.Print(arguments.GetValue(asJson) ? Json.Object(json => report.Write(json)) : report.Curves());
        if (figure is not null)
            DiscardPlot.Save(rows, figure, new PlotOptions { Warn = terminal.Warn });
    }
}

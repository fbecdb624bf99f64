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
    private readonly LayoutFlags layouts;

    public CurveCommand()
        : base("curve", "Gives the error rate against the share of shots discarded, from a sweep with --curve.")
    {
        statistics = new StatisticsFlags(this);
        plot = With(FileOption.Output("--plot", "Also draw the curves in this file."));
        layouts = new LayoutFlags(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var (layout, figure) = (layouts.Read(arguments), arguments.GetFigure(plot));
        var rows = GapCounts.WithCurves(statistics.Load(arguments, terminal, figure), terminal.Warn);
        if (rows.Count == 0)
            throw new InvalidInputException("No row has counts of gaps. Sweep with --curve to get them.");

        var report = new RateReport(rows, withPoints: true);
        terminal.Print(layout switch
        {
            Layout.Csv => FrameText.Csv(Frames.OfCurves(rows)),
            Layout.Json => Json.Object(json => report.Write(json)),
            _ => $"{report.Curves()}\n\n{report.GapScales()}",
        });
        if (figure is not null)
            DiscardPlot.Save(rows, figure, new PlotOptions { Warn = terminal.Warn });
    }
}

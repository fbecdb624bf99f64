using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Plots;

namespace DemDecoding.Cli;

/// <summary><c>demdec plot</c>.</summary>
internal sealed class PlotCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly Option<string> output, per, title;
    private readonly Option<bool> collapse, panels;

    public PlotCommand()
        : base("plot", "Draws logical against physical error rates, with the thresholds.")
    {
        statistics = new StatisticsFlags(this);
        output = With(FileOption.Output("--out", "The figure: a .png or .svg file.", required: true));
        per = With(StatisticsFlags.Per());
        collapse = With(Flags.Switch("--collapse", "Draw the scaling collapse of the threshold fit instead."));
        panels = With(Flags.Switch("--panels", "Give each decoder a panel of its own."));
        title = With(ExperimentFlags.Text("--title", "text", "A title above the figure."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string figure = arguments.GetFigure(output)!;
        var options = new PlotOptions
        {
            PerRound = arguments.GetValue(per) == "round",
            Collapse = arguments.GetValue(collapse),
            Panels = arguments.GetValue(panels),
            Title = arguments.GetValue(title),
            Warn = terminal.Warn,
        };
        var rows = statistics.Load(arguments, terminal, figure);
        Figure.Save(StatisticsFlags.Estimate(rows, options.PerRound, terminal), figure, options);
    }
}

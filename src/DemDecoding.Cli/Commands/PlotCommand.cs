using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Plots;

namespace DemDecoding.Cli;

/// <summary><c>demdec plot</c>.</summary>
internal sealed class PlotCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly UnitFlags units;
    private readonly TargetFlag target;
    private readonly AxisFlags xAxis, yAxis;
    private readonly Option<string> output, x, group, title, width, height;
    private readonly Option<bool> collapse, fit, panels;

    public PlotCommand()
        : base("plot", "Draws logical error rates against any metadata, with thresholds or fits.")
    {
        statistics = new StatisticsFlags(this);
        output = With(FileOption.Output("--out", $"The figure: a {FigureFormat.Choices} file.", required: true));
        Topic = "What is drawn";
        x = With(ExperimentFlags.Text("--x", "key", "The metadata key on the x axis, or decoder; p by default."));
        group = With(ExperimentFlags.Text("--group", "key", "The key with a curve for each value: d, or p for --x d."));
        units = new UnitFlags(this, usual: null);
        collapse = With(Flags.Switch("--collapse", "Draw the scaling collapse of the threshold fit instead."));
        fit = With(Flags.Switch("--fit", "Draw rates against the distance, with extrapolate's fits and their bands."));
        target = new TargetFlag(this);
        Topic = "How it looks";
        panels = With(Flags.Switch("--panels", "Give each decoder a panel of its own."));
        title = With(ExperimentFlags.Text("--title", "text", "A title above the figure."));
        (xAxis, yAxis) = (new AxisFlags(this, 'x'), new AxisFlags(this, 'y'));
        width = With(Flags.Number("--width", "The figure's width in inches, such as 3.4 for a journal's column."));
        height = With(Flags.Number("--height", "Its height in inches, with the title and the key."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string figure = arguments.GetFigure(output)!;
        bool fits = arguments.GetValue(fit) || arguments.IsGiven(target.Option);
        var options = new PlotOptions
        {
            Unit = units.Read(arguments, perRound: fits),
            X = arguments.GetValue(x),
            Group = arguments.GetValue(group),
            Collapse = arguments.GetValue(collapse),
            FitTarget = fits ? target.Read(arguments) : null,
            Panels = arguments.GetValue(panels),
            Title = arguments.GetValue(title),
            XAxis = xAxis.Read(arguments),
            YAxis = yAxis.Read(arguments),
            Width = arguments.GetNumber(width, 1.0, 30),
            Height = arguments.GetNumber(height, 1.0, 30),
            Warn = terminal.Warn,
        };
        var chart = Chart.Of(statistics.LoadReadings(arguments, terminal, figure), options);
        if (Caller.IsPresent)
            terminal.Print(chart.Describe());
        else
            chart.Save(figure);
    }
}

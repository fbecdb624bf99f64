using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Plots;

namespace DemDecoding.Cli;

/// <summary><c>demdec learn</c>.</summary>
internal sealed class LearnCommand : Subcommand
{
    private const int BatchSize = 2048;

    private readonly ModelFlags models;
    private readonly ShotFlags shots;
    private readonly FileOption output, plot;
    private readonly Option<string> threads;
    private readonly Option<bool> asJson;

    public LearnCommand()
        : base("learn", "Fits a model's probabilities to detection events, and says how well it fits.")
    {
        Topic = "The model to start from";
        models = new ModelFlags(this);
        Topic = "Shots and results";
        shots = new ShotFlags(this, ShotFormat.B8, models);
        output = With(FileOption.Output("--out", "Where the learned model goes.", required: true));
        plot = With(FileOption.Output("--plot", "Also draw the fit in this file."));
        threads = With(Flags.Number("--threads", "The threads to work on; one for each core by default."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var (figure, threadCount) = (arguments.GetFigure(plot), arguments.GetThreads(threads) ?? 0);
        var (text, model) = models.LoadWithText(arguments, shots.AreRaw(arguments));
        using var outputs = new Outputs(terminal);
        var file = outputs.Text(arguments.GetValue(output));
        LearnedModel learned;
        using (var feed = shots.Open(arguments, terminal, model, BatchSize))
        using (var bar = terminal.StartProgress("Learning"))
        {
            learned = LearnedModel.Learn(
                text, model, Batches(feed, bar), threadCount, CancellationToken.None,
                step => bar.Report(double.NaN, $"Refining, step {step}"));
        }

        foreach (string warning in model.Warnings.Concat(learned.Warnings))
            terminal.Warn(warning);
        file.Write(learned.Text);
        outputs.Commit();
        terminal.Print(arguments.GetValue(asJson) ? Json.Object(learned.Fit.Write) : ModelFitReport.Of(learned.Fit));
        if (figure is not null)
            FitPlot.Of(learned.Fit, new PlotOptions { Warn = terminal.Warn }).Save(figure);
    }

    private static IEnumerable<ShotBatch> Batches(ShotFeed feed, ProgressBar bar)
    {
        while (feed.Next())
        {
            bar.Report(feed.Fraction, $"Learned from {feed.Start:N0} shots");
            yield return feed.Events;
        }

        if (feed.Start == 0)
            throw new InvalidInputException($"There are no shots in {feed.Name} to learn from.");
    }
}

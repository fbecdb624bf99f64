using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>The flags for what goes in with each shot, and what comes out besides its prediction.</summary>
internal sealed class DetailFlags(Subcommand command)
{
    private readonly FileOption priors = command.With(FileOption.Input(
        "--priors_in", "A NumPy .npy file of probabilities: a row for each shot and a column for each error."));

    private readonly FileOption errors = command.With(FileOption.Input(
        "--prior_errors", "Which errors of the model those are, as text or .npy; by default all.")
        .Formerly("--prior_mechanisms"));

    private readonly FileOption gaps = command.With(FileOption.Output(
        "--gaps_out", "Where to write a line for each shot: the log-odds that its prediction is right, or inf."));

    private readonly FileOption observableGaps = command.With(FileOption.Output(
        "--observable_gaps_out", "Where to write a line for each shot: the gap for each observable."));

    private readonly FileOption weights = command.With(FileOption.Output(
        "--weights_out", "Where to write a line for each shot: the weight of its correction."));

    private readonly FileOption posteriors = command.With(FileOption.Output(
        "--posteriors_out", "Where to write a line for each shot: the probability of each error."));

    private readonly FileOption corrections = command.With(FileOption.Output(
        "--corrections_out", "Where to write each shot's correction: a bit for each error of the model."));

    private readonly Option<string> correctionsFormat =
        command.With(Flags.Format("--corrections_out_format", "The format of --corrections_out.", ShotFormat.Hits));

    /// <summary>Refuses a wrong call before anything is read.</summary>
    public void Check(ParseResult arguments, DecoderOptions options, Action<string> warn)
    {
        if (arguments.GetValue(errors) is not null && arguments.GetValue(priors) is null)
            throw new UsageException($"{errors.Name} (or --prior_mechanisms) needs {priors.Name}.");
        if (options.WhyNoGaps is { } cause && (arguments.IsGiven(gaps) || arguments.IsGiven(observableGaps)))
            warn(options.Windows is null ? cause : throw new UsageException(cause));
        if (arguments.GetFormat(correctionsFormat) == ShotFormat.Dets)
            throw new UsageException($"{correctionsFormat.Name} cannot be dets, which has no name for an error.");
    }

    public PriorFeed? OpenPriors(ParseResult arguments, DetectorErrorModel model) =>
        arguments.GetValue(priors) is { } path ? new PriorFeed(path, arguments.GetValue(errors), model) : null;

    public DetailFiles OpenOutputs(ParseResult arguments, DetectorErrorModel model, Outputs outputs)
    {
        return new DetailFiles(
            Table(gaps, 1),
            Table(observableGaps, model.ObservableCount),
            Table(weights, 1),
            Table(posteriors, model.ErrorCount),
            arguments.GetValue(corrections) is { } path
                ? outputs.Shots(path, arguments.GetFormat(correctionsFormat), model.ErrorCount, 0)
                : null,
            model.ErrorCount);

        NumberLines Table(FileOption flag, int width) =>
            arguments.GetValue(flag) is { } file ? new(outputs.Text(file), width) : new(null, 0);
    }
}

using System.CommandLine;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Learning;

namespace DemDecoding.Cli;

/// <summary>Shots from files, with the flags and the checks of <c>count_mistakes</c>.</summary>
internal sealed class RecordedShots
{
    private readonly ShotFlags shots;
    private readonly Option<string> observables, observablesFormat;
    private readonly Option[] all;

    public RecordedShots(Subcommand command, IConverterFlags circuits)
    {
        int before = command.Options.Count;
        shots = new ShotFlags(command, ShotFormat.ZeroOne, circuits);
        observables = command.With(
            FileOption.Input("--obs_in", "The true observables, unless they are appended to --in."));
        observablesFormat = command.With(
            Flags.Format("--obs_in_format", "The format of --obs_in.", ShotFormat.ZeroOne));
        all = [.. command.Options.Skip(before)];
    }

    public bool AreGiven(ParseResult arguments)
    {
        if (arguments.IsGiven(observables) || shots.HasObservables(arguments))
            return true;
        return all.Any(arguments.IsGiven)
            ? throw new UsageException($"There are no true observables. Give --obs_in or {ShotFlags.AppendedFlag}.")
            : false;
    }

    public bool AreRaw(ParseResult arguments) => shots.AreRaw(arguments);

    /// <summary>The first shots of the files, or all of them.</summary>
    public IEnumerable<ShotBlock> Read(ParseResult arguments, Terminal terminal, DetectorErrorModel model, long most)
    {
        using var feed = shots.Open(arguments, terminal, model, ShotSequence.BlockSize);
        using var truths = arguments.GetValue(observables) is { } path
            ? new ObservableFeed(path, arguments.GetFormat(observablesFormat), model.ObservableCount)
            : null;
        while (feed.Next())
        {
            if (feed.Start >= most)
                yield break;
            if (feed.Start == 0 && ShotOrigin.Doubt(model, feed.Events, $"The shots in {feed.Name}") is { } doubt)
                terminal.Warn(doubt);

            // The feeds use their memory again while other threads still decode.
            var truth = truths?.Next(feed.Events.ShotCount) ?? feed.Observables;
            yield return new ShotBlock(feed.Start, Copy(feed.Events), Copy(truth)).Between(0, most);
        }

        truths?.RequireEnd();
    }

    private static ShotBatch Copy(ShotBatch batch) => new(batch.Bytes.ToArray(), batch.ShotCount, batch.BitsPerShot);
}

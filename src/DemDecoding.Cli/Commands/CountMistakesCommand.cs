using System.CommandLine;
using System.Diagnostics;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary><c>demdec count_mistakes</c>.</summary>
internal sealed class CountMistakesCommand : DecodingCommand
{
    /// <summary>This many mistakes with never a true flip are no accident.</summary>
    private const int SuspiciousMistakes = 20;

    private readonly Option<string> observablesInput, observablesFormat;
    private readonly Option<bool> time, combos;

    public CountMistakesCommand()
        : base(
            "count_mistakes",
            "Decodes shots and prints the mistakes and the shots, as in 12 / 1000.", ShotFormat.ZeroOne,
            "Where the count goes; standard output by default.")
    {
        observablesInput =
            With(FileOption.Input("--obs_in", "The true observables, unless they are appended to --in."));
        observablesFormat = With(Flags.Format("--obs_in_format", "The format of --obs_in.", ShotFormat.ZeroOne));
        combos = With(Flags.Switch(
            "--count_observable_error_combos",
            "Also print the mistakes by which observables were wrong, as sinter's custom_counts, and for each one."));
        time = With(Flags.Switch("--time", "Write the time spent reading and decoding shots to standard error."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? path = arguments.GetValue(observablesInput);
        if (path is null && !ShotFlags.HasObservables(arguments))
        {
            throw new UsageException(
                $"There are no true observables to compare with. Give --obs_in or {ShotFlags.AppendedFlag}.");
        }

        var decoder = BuildDecoder(arguments, terminal);
        using var outputs = new Outputs(terminal);
        var result = outputs.Text(arguments.GetValue(Output));
        using var truths = path is null
            ? null
            : new ObservableFeed(path, arguments.GetFormat(observablesFormat), decoder.Model.ObservableCount);

        long mistakes = 0, started = Stopwatch.GetTimestamp();
        bool anyFlip = false;
        var masks = arguments.GetValue(combos) ? new SortedDictionary<string, long>(StringComparer.Ordinal) : null;
        long shots = DecodeAll(arguments, terminal, decoder, outputs, (feed, predictions) =>
        {
            var truth = truths?.Next(predictions.ShotCount) ?? feed.Observables;
            mistakes += predictions.CountDifferentShots(truth);
            if (masks is not null)
                MistakeMasks.Count(predictions, truth, masks);
            anyFlip = anyFlip || truth.Bytes.Span.ContainsAnyExcept((byte)0);
        });
        truths?.RequireEnd();
        double microseconds = Stopwatch.GetElapsedTime(started).TotalMicroseconds;

        if (!anyFlip && mistakes >= SuspiciousMistakes)
            terminal.Warn("No true observable is ever flipped. Do the files really hold the observables?");
        result.WriteLine($"{mistakes} / {shots}");
        if (masks is not null)
        {
            result.WriteLine($"{{{string.Join(',', masks.Select(mask => $"\"{mask.Key}\":{mask.Value}"))}}}");
            for (int observable = 0; observable < decoder.Model.ObservableCount; observable++)
                result.WriteLine($"L{observable}: {MistakeMasks.OfObservable(observable, masks)} / {shots}");
        }

        outputs.Commit();
        if (arguments.GetValue(time))
        {
            terminal.Note($"Total decoding time: {(long)microseconds}us");
            terminal.Note($"Decoding time per shot: {microseconds / Math.Max(shots, 1):0.####}us");
        }
    }
}

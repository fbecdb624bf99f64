using System.CommandLine;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary><c>demdec sample</c>.</summary>
internal sealed class SampleCommand : Subcommand
{
    private const int BatchBytes = 1 << 18;

    private readonly ModelFlags modelFlags;
    private readonly Option<string> shots, seed, output, outputFormat, observablesOutput, observablesFormat;

    public SampleCommand()
        : base("sample", "Draws shots from a model.")
    {
        modelFlags = new ModelFlags(this);
        shots = With(Flags.Number("--shots", "The number of shots.", required: true));
        seed = With(Flags.Number("--seed", "Fixes the shots. Without it, every run differs."));
        output = With(FileOption.Output("--out", "Where the detection events go; standard output by default."));
        outputFormat = With(Flags.Format("--out_format", "The format of --out.", ShotFormat.ZeroOne));
        observablesOutput = With(FileOption.Output("--obs_out", "Where the true observables go."));
        observablesFormat = With(Flags.Format("--obs_out_format", "The format of --obs_out.", ShotFormat.ZeroOne));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        long total = arguments.GetNumber(shots, 0, long.MaxValue)!.Value;
        ulong start = arguments.GetNumber(seed, 0UL, ulong.MaxValue) ?? (ulong)Random.Shared.NextInt64();
        ShotFormat eventsAs = arguments.GetFormat(outputFormat), flipsAs = arguments.GetFormat(observablesFormat);
        if ((eventsAs == ShotFormat.Ptb64 || flipsAs == ShotFormat.Ptb64) && total % ShotLayout.GroupSize != 0)
            throw new UsageException($"The ptb64 format holds a multiple of 64 shots, not {total}.");

        var model = modelFlags.LoadQuietly(arguments);
        using var outputs = new Outputs(terminal);
        var eventWriter = outputs.Shots(arguments.GetValue(output), eventsAs, model.DetectorCount, 0);
        var flipWriter = arguments.GetValue(observablesOutput) is { } path
            ? outputs.Shots(path, flipsAs, 0, model.ObservableCount)
            : null;

        var sampler = new ModelSampler(model, start);
        int size = 1 + BatchBytes / (1 + ShotBatch.BytesFor(model.DetectorCount + model.ObservableCount));
        ShotBatch events = new(size, model.DetectorCount), flips = new(size, model.ObservableCount);
        using var progress = terminal.StartProgress("Sampling", outputs.StreamsResults);
        for (long done = 0; done < total; done += size)
        {
            size = (int)Math.Min(size, total - done);
            (events, flips) = (events.Slice(0, size), flips.Slice(0, size));
            sampler.Sample(events, flips);
            eventWriter.Write(events);
            flipWriter?.Write(flips);
            progress.Report((double)done / total);
        }

        outputs.Commit();
    }
}

using System.CommandLine;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary><c>demdec sample</c>.</summary>
internal sealed class SampleCommand : Subcommand
{
    private const int BatchBytes = 1 << 18;

    private readonly ModelFlags modelFlags;
    private readonly Option<string> shots, seed, output, outputFormat, observablesOutput, observablesFormat;

    public SampleCommand()
        : base("sample", "Draws shots from a model, or has Stim draw them from a circuit.")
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

        var drawn = modelFlags.IsCircuit(arguments)
            ? FromCircuit(arguments, start, total)
            : FromModel(modelFlags.LoadQuietly(arguments), start, total);
        using var outputs = new Outputs(terminal);
        var eventWriter = outputs.Shots(arguments.GetValue(output), eventsAs, drawn.Detectors, 0);
        var flipWriter = arguments.GetValue(observablesOutput) is { } path
            ? outputs.Shots(path, flipsAs, 0, drawn.Observables)
            : null;

        using var progress = terminal.StartProgress("Sampling", outputs.StreamsResults);
        long done = 0;
        foreach (var (events, flips) in drawn.Batches)
        {
            eventWriter.Write(events);
            flipWriter?.Write(flips);
            progress.Report((double)(done += events.ShotCount) / total);
        }

        outputs.Commit();
    }

    private static Drawn FromModel(DetectorErrorModel model, ulong seed, long total)
    {
        return new Drawn(model.DetectorCount, model.ObservableCount, Batches());

        IEnumerable<(ShotBatch, ShotBatch)> Batches()
        {
            var sampler = new ModelSampler(model, seed);
            int size = 1 + BatchBytes / (1 + ShotBatch.BytesFor(model.DetectorCount + model.ObservableCount));
            ShotBatch events = new(size, model.DetectorCount), flips = new(size, model.ObservableCount);
            for (long done = 0; done < total; done += size)
            {
                size = (int)Math.Min(size, total - done);
                (events, flips) = (events.Slice(0, size), flips.Slice(0, size));
                sampler.Sample(events, flips);
                yield return (events, flips);
            }
        }
    }

    /// <summary>A circuit's model only approximates it, where errors exclude one another or are heralded.</summary>
    private Drawn FromCircuit(ParseResult arguments, ulong seed, long total)
    {
        var circuit = modelFlags.LoadCircuit(arguments);
        var blocks = new ShotSequence(circuit, seed).Take(total);
        return new Drawn(
            circuit.DetectorCount,
            circuit.ObservableCount,
            blocks.Select(block => (block.DetectionEvents, block.Observables)));
    }

    private sealed record Drawn(int Detectors, int Observables, IEnumerable<(ShotBatch, ShotBatch)> Batches);
}

using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Models;
using DemDecoding.Priors;
using DemDecoding.Windows;

namespace DemDecoding.Decoding;

/// <summary>
/// One thread's adapter between packed shots and the pipeline of a section, which sees only checks and columns. It
/// keeps the pipeline's answers until the next block.
/// </summary>
internal sealed class ShotBlock(PipelineSource source) : IShotBlock
{
    private readonly DecodingProblem problem = source.Problem;
    private readonly IPipeline pipeline = source.NewPipeline();

    // The lists of all shots, end to end. Each shot says where its own are.
    private readonly IntList syndromes = new(), crossed = new(), chosen = new();
    private readonly UndetectableError[] undetectable = [.. source.Problem.Undetectable];
    private ColumnWeight[] reweighed = [];
    private Shot[] shots = [];
    private double[] posteriors = [];
    private DecodingStatistics statistics;
    private Batch? batch;
    private int start;

    public DecodingProblem Problem => problem;

    public ShotPriors Priors { get; } = new(source.Problem);

    public int Count { get; private set; }

    public ref DecodingStatistics Statistics => ref statistics;

    public CancellationToken Cancellation { get; private set; }

    public bool WantsGaps { get; private set; }

    public bool WantsCorrections { get; private set; }

    public bool HasPriors => !Priors.Named.IsEmpty;

    /// <summary>Decodes a window of some shots of a batch, whose events are given with their rounds in order.</summary>
    [MethodImpl(Kernel.Options)]
    public void Decode(
        in Window window, Batch batch, int start, int count, ReadOnlySpan<byte> events, CancellationToken cancellation)
    {
        (this.batch, this.start, Count, Cancellation, WantsGaps) = (batch, start, count, cancellation, batch.WantsGaps);
        WantsCorrections = batch.WantsErrors || !window.Section.IsLast;
        statistics = default;
        syndromes.Clear();
        crossed.Clear();
        chosen.Clear();
        Priors.Name(batch.Priors, window);
        Scratch.Reserve(ref shots, count + 1);
        Scratch.Reserve(ref reweighed, count * Priors.Named.Length);
        if (!batch.Details.Posteriors.IsEmpty)
            Scratch.Reserve(ref posteriors, count * problem.Weights.Length);
        batch.Rows(batch.Details.ObservableGaps, start, count).Fill(double.PositiveInfinity);

        int width = batch.Events.BytesPerShot;
        for (int shot = 0; shot < count; shot++)
            Load(shot, window, events.Slice(shot * width, width));
        pipeline.Decode(this);
    }

    /// <summary>Lets go of the caller's memory.</summary>
    public void Release()
    {
        batch = null;
        Priors.Name(null, default);
    }

    public ReadOnlySpan<int> Syndrome(int shot) => syndromes.Span[shots[shot].Syndrome..shots[shot + 1].Syndrome];

    public ReadOnlySpan<ColumnWeight> Reweighed(int shot) =>
        reweighed.AsSpan(shots[shot].Reweighed..shots[shot + 1].Reweighed);

    public ReadOnlySpan<UndetectableError> Undetectable(int shot)
    {
        if (undetectable.Length > 0)
            Priors.Load(start + shot);
        foreach (ref var error in undetectable.AsSpan())
            error = error with { Prior = MergedModel.Rarity(Priors.OfMechanism(error.Mechanism)) };
        return undetectable;
    }

    public Span<double> ObservableGaps(int shot) => batch!.Rows(batch.Details.ObservableGaps, start + shot);

    public Span<double> Posteriors(int shot) => batch!.Details.Posteriors.IsEmpty
        ? []
        : posteriors.AsSpan(shot * problem.Weights.Length, problem.Weights.Length);

    [MethodImpl(Kernel.Options)]
    public void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        ref var entry = ref shots[shot];
        (entry.Chosen, entry.ChosenCount, entry.Stage, entry.Gap) = (chosen.Count, columns.Length, stage, gap);
        chosen.Add(columns);
    }

    /// <summary>The columns that the pipeline chose.</summary>
    public ReadOnlySpan<int> Chosen(int shot) => chosen.Span.Slice(shots[shot].Chosen, shots[shot].ChosenCount);

    /// <summary>The mechanisms whose prior in a shot is on the other side of one half than in the model.</summary>
    public ReadOnlySpan<int> Crossed(int shot) => crossed.Span[shots[shot].Crossed..shots[shot + 1].Crossed];

    public DecodingStage Stage(int shot) => shots[shot].Stage;

    public double Gap(int shot) => shots[shot].Gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int shot, in Window window, ReadOnlySpan<byte> events)
    {
        ref Shot entry = ref shots[shot], next = ref shots[shot + 1];
        next.Reweighed = entry.Reweighed;
        if (!Priors.Named.IsEmpty)
        {
            Priors.Load(start + shot);
            next.Reweighed += Priors.ListChanges(reweighed.AsSpan(entry.Reweighed), crossed);
        }

        next.Crossed = crossed.Count;
        PackedBits.AppendOnes(events, window.Start, window.Section.DetectorCount, syndromes);
        if (window.Section.LikelyDetectors.Length > 0 || next.Crossed > entry.Crossed)
            RemoveLikely(shot, window.Section);
        next.Syndrome = syndromes.Count;
    }

    /// <summary>Takes out of the last syndrome what the shot's mechanisms above one half explain.</summary>
    private void RemoveLikely(int shot, Section section)
    {
        syndromes.Add(section.LikelyDetectors);
        foreach (int mechanism in Crossed(shot))
            syndromes.Add(problem.Model.Checks.Column(mechanism));
        int first = shots[shot].Syndrome;
        syndromes.Truncate(first + ErrorList.Normalize(syndromes.Span[first..]).Length);
    }

    /// <summary>Where a shot's part of each list starts, and its answer.</summary>
    private struct Shot
    {
        public int Syndrome, Reweighed, Crossed, Chosen, ChosenCount;
        public DecodingStage Stage;
        public double Gap;
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding.Learning;

/// <summary>
/// Monte Carlo expectation maximization. A step samples the errors of the shots so far, and fits the priors to them.
/// A few steps are taken as the shots come in, so that later shots are decoded with better priors. Then steps over all
/// shots go on while the likelihood of the held-out ones grows. The result depends on the shots and their order alone,
/// not on how they are batched or on the threads.
/// </summary>
internal sealed class Learner
{
    /// <summary>One shot in this many is held out.</summary>
    private const int HeldOutStride = 10;

    /// <summary>The shots before the first step, and the factor by which they grow before each further one.</summary>
    private const int FirstStepShots = 1024, Growth = 4;

    /// <summary>The most steps over all shots.</summary>
    private const int MostSteps = 12;

    /// <summary>They end with one that adds less than this share to the gain in the held-out log-likelihood.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>The bounds on the shots that are decoded together, and on the bits of their corrections.</summary>
    private const int MostBufferedShots = 4096, MostBufferedBits = 1 << 27;

    private readonly DetectorErrorModel model;
    private readonly int threads;
    private readonly CancellationToken cancellation;
    private readonly SparseBinaryMatrix visible;
    private readonly Shrinkage shrinkage;
    private readonly EquivalentErrors equivalents;
    private readonly SampledShots fitted, heldOut;
    private readonly ShotBatch buffer;
    private readonly IntList errors = new();

    /// <summary>The columns above one half, which stand for their absence when errors are sampled.</summary>
    private readonly int[] likely;
    private double[] latest;
    private Decoder? decoder;
    private int buffered;
    private long nextStep = FirstStepShots;

    private Learner(DetectorErrorModel model, int threads, CancellationToken cancellation)
    {
        (this.model, this.threads, this.cancellation) = (model, threads, cancellation);
        visible = VisibleChecks.Of(model);
        (shrinkage, equivalents) = (new Shrinkage(model, visible), new EquivalentErrors(visible));
        (fitted, heldOut) = (new SampledShots(threads, cancellation), new SampledShots(threads, cancellation));
        int size = Math.Clamp(MostBufferedBits / model.ColumnCount, 1, MostBufferedShots);
        (Seen, buffer) = (new PairCounts(model.DetectorCount), new ShotBatch(size, model.DetectorCount));
        Priors = latest = [.. model.ColumnPriors];
        likely = [.. Enumerable.Range(0, model.ColumnCount).Where(column => Priors[column] > 0.5)];
    }

    /// <summary>All the shots, whether they were fitted, held out, or found no room.</summary>
    public PairCounts Seen { get; }

    /// <summary>The probability of each column, from the last step that gained.</summary>
    public double[] Priors { get; private set; }

    /// <summary>The shots that those were fitted to; 0 if no step beat the given model.</summary>
    public long ShotsFitted { get; private set; }

    /// <summary>The shots that were left out because the model cannot give them.</summary>
    public long Unexplained { get; private set; }

    /// <param name="model">The one to start from.</param>
    /// <param name="batches">The detection events.</param>
    /// <param name="threads">The most to use; 0 takes all cores.</param>
    /// <param name="report">Told of the number of each step over all shots, from 1, as it begins.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Learner Run(
        DetectorErrorModel model,
        IEnumerable<ShotBatch> batches,
        int threads,
        Action<int>? report,
        CancellationToken cancellation)
    {
        var learner = new Learner(model, threads, cancellation);
        foreach (var batch in batches)
        {
            for (int shot = 0; shot < batch.ShotCount; shot++)
                learner.Add(batch[shot]);
        }

        learner.DecodeBuffer();
        learner.Refine(report);
        return learner;
    }

    private void Add(ReadOnlySpan<byte> shot)
    {
        cancellation.ThrowIfCancellationRequested();
        Seen.Add(shot);
        if (fitted.IsFull)
            return;
        shot.CopyTo(buffer[buffered++]);
        if (buffered == buffer.ShotCount || Seen.Shots == nextStep)
            DecodeBuffer();
        if (Seen.Shots == nextStep)
        {
            latest = shrinkage.Priors(fitted.Count(new ErrorOdds(equivalents, latest)));
            (decoder, nextStep) = (null, Growth * nextStep);
        }
    }

    private void Refine(Action<int>? report)
    {
        var (odds, before) = (new ErrorOdds(equivalents, latest), heldOut.Count(new ErrorOdds(equivalents, Priors)));
        double total = 0;
        for (int step = 1; step <= MostSteps; step++)
        {
            report?.Invoke(step);
            odds = new ErrorOdds(equivalents, shrinkage.Priors(fitted.Count(odds)));
            var after = heldOut.Count(odds);
            double gain = after.LogLikelihoodOver(before);
            if (gain > 0)
                (before, Priors, ShotsFitted, total) = (after, after.Priors, fitted.Shots, total + gain);
            if (!(gain > LeastGain * total))
                return;
        }
    }

    [MethodImpl(Kernel.Options)]
    private void DecodeBuffer()
    {
        if (buffered == 0)
            return;
        decoder ??= new Decoder(
            DetectorErrorModel.FromMatrices(model.CheckMatrix, model.ObservableMatrix, latest),
            DecoderOptions.Fast with { AllowUnexplained = true });
        var (corrections, stages) = (new ShotBatch(buffered, model.ColumnCount), new DecodingStage[buffered]);
        var details = new BatchDetails { Corrections = corrections, Stages = stages };
        var predictions = new ShotBatch(buffered, model.ObservableCount);
        var statistics =
            decoder.DecodeBatchDetailed(buffer.Slice(0, buffered), predictions, details, threads, cancellation);
        Unexplained += statistics.Unexplained;
        for (int shot = 0; shot < buffered; shot++)
        {
            if (stages[shot] != DecodingStage.Unexplained)
                Keep(corrections[shot]);
        }

        buffered = 0;
    }

    private void Keep(Span<byte> correction)
    {
        foreach (int column in likely)
            PackedBits.Flip(correction, column);
        errors.Clear();
        PackedBits.AppendOnes(correction, 0, model.ColumnCount, errors);
        int count = 0;
        foreach (int column in errors.Span)
        {
            if (!visible.Column(column).IsEmpty)
                errors[count++] = column;
        }

        bool isHeldOut = (fitted.Shots + heldOut.Shots + 1) % HeldOutStride == 0;
        (isHeldOut ? heldOut : fitted).Add(errors.Span[..count]);
    }
}

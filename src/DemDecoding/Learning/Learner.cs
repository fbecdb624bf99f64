using DemDecoding.Contracts;

namespace DemDecoding.Learning;

/// <summary>
/// Stepwise expectation maximization, in one pass over the shots. Each is decoded once, for its posteriors under the
/// priors of the moment, and the priors are fitted again whenever the shots have grown by a share. The result depends
/// on the shots and their order alone, not on how they are batched or on the threads.
/// </summary>
internal sealed class Learner
{
    /// <summary>One shot in this many is held out, to judge the steps by.</summary>
    private const int HeldOutStride = 10;

    private const int FirstStepShots = 256, MostPosteriors = 1 << 22, MostBufferedShots = 4096;

    /// <summary>The factor by which the shots grow from one step to the next.</summary>
    private const double Growth = 1.5;

    /// <summary>Learning stops once this many steps in a row have not beaten the best on the held-out shots.</summary>
    private const int Patience = 5;

    /// <summary>Posteriors are exact only where that costs about as little as the beam does.</summary>
    private static readonly DecoderOptions Options =
        DecoderOptions.Fast with { AllowUnexplained = true, Tuning = Tuning.Fast with { ExactStates = 4000 } };

    private readonly DetectorErrorModel model;
    private readonly int threads;
    private readonly CancellationToken cancellation;
    private readonly Shrinkage shrinkage;
    private readonly ExpectedCounts counts;
    private readonly PairCounts heldOut;
    private readonly ShotBatch buffer, predictions;
    private readonly double[] posteriors;
    private readonly DecodingStage[] stages;
    private double[] latest;
    private (double[] Priors, PairChances Chances) best;
    private Decoder? decoder;
    private int buffered, idleSteps;
    private long taken, nextStep = FirstStepShots;

    private Learner(DetectorErrorModel model, int threads, CancellationToken cancellation)
    {
        (this.model, this.threads, this.cancellation) = (model, threads, cancellation);
        (shrinkage, counts) = (new Shrinkage(model), new ExpectedCounts(model.ColumnCount));
        (Seen, heldOut) = (new PairCounts(model.DetectorCount), new PairCounts(model.DetectorCount));
        int size = Math.Clamp(MostPosteriors / (model.ColumnCount + 1), Environment.ProcessorCount, MostBufferedShots);
        (buffer, predictions) = (new ShotBatch(size, model.DetectorCount), new ShotBatch(size, model.ObservableCount));
        (posteriors, stages) = (new double[(long)size * model.ColumnCount], new DecodingStage[size]);
        latest = [.. model.ColumnPriors];
        best = (latest, Given = ChancesOf(latest));
    }

    /// <summary>All the shots, whether they were fitted, held out, or came after the last step.</summary>
    public PairCounts Seen { get; }

    public PairChances Given { get; }

    public PairChances Learned => best.Chances;

    /// <summary>The shots that the best step was fitted to; 0 if none beat the given model.</summary>
    public long ShotsFitted { get; private set; }

    /// <summary>The shots that were decoded, and left out because the model cannot give them.</summary>
    public long Unexplained => taken - counts.Shots;

    public static Learner Run(
        DetectorErrorModel model, IEnumerable<ShotBatch> batches, int threads, CancellationToken cancellation)
    {
        var learner = new Learner(model, threads, cancellation);
        foreach (var batch in batches)
        {
            for (int shot = 0; shot < batch.ShotCount; shot++)
                learner.Add(batch[shot]);
        }

        if (learner.idleSteps < Patience)
            learner.Step();
        return learner;
    }

    /// <summary>The errors that were merged into a column keep their shares of its hazard.</summary>
    public double[] ErrorPriors()
    {
        double[] priors = [.. model.ErrorPriors];
        foreach (var (error, column) in model.Merged.MechanismOf.Index())
        {
            if (column < 0 || best.Priors[column] == model.ColumnPriors[column] || priors[error] == 0)
                continue;

            // Two errors above one half can merge into a rare column, and each stays above.
            double share = PairChances.HazardOf(priors[error]) / PairChances.HazardOf(model.ColumnPriors[column]);
            double rarity = PairChances.ChanceOf(share * PairChances.HazardOf(best.Priors[column]));
            priors[error] = double.IsNaN(rarity) ? priors[error] : priors[error] > 0.5 ? 1 - rarity : rarity;
        }

        return priors;
    }

    private void Add(ReadOnlySpan<byte> shot)
    {
        cancellation.ThrowIfCancellationRequested();
        Seen.Add(shot);
        if (idleSteps == Patience)
            return;
        if (Seen.Shots % HeldOutStride == 0)
        {
            heldOut.Add(shot);
            return;
        }

        shot.CopyTo(buffer[buffered++]);
        if (++taken == nextStep)
            Step();
        else if (buffered == buffer.ShotCount)
            DecodeBuffer();
    }

    private void Step()
    {
        DecodeBuffer();
        nextStep = (long)(Growth * taken);
        if (counts.Shots == 0)
            return;
        (latest, decoder) = (shrinkage.Priors(counts), null);
        var chances = ChancesOf(latest);
        if (chances.LogLikelihood(heldOut) > best.Chances.LogLikelihood(heldOut))
            (best, ShotsFitted, idleSteps) = ((latest, chances), counts.Shots, 0);
        else
            idleSteps++;
    }

    private void DecodeBuffer()
    {
        if (buffered == 0)
            return;
        int width = model.ColumnCount;
        decoder ??= new Decoder(
            DetectorErrorModel.FromMatrices(model.CheckMatrix, model.ObservableMatrix, latest), Options);
        var details = new BatchDetails
        {
            Posteriors = posteriors.AsMemory(0, buffered * width),
            Stages = stages.AsMemory(0, buffered),
        };
        decoder.DecodeBatchDetailed(
            buffer.Slice(0, buffered), predictions.Slice(0, buffered), details, threads, cancellation);
        for (int shot = 0; shot < buffered; shot++)
        {
            if (stages[shot] != DecodingStage.Unexplained)
                counts.Add(posteriors.AsSpan(shot * width, width));
        }

        buffered = 0;
    }

    private PairChances ChancesOf(double[] priors) => new(model.CheckMatrix, priors, Seen.Reach);
}

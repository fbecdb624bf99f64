using DemDecoding.Contracts;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>The <see cref="Tuning"/> as it applies to one model. Immutable, and shared between threads.</summary>
internal sealed class Calibration
{
    private readonly TieredProblem problem;
    private readonly Tuning tuning;
    private readonly double messageScale;

    public Calibration(TieredProblem problem, Traits traits)
    {
        (this.problem, tuning) = (problem, problem.Tuning);
        var (options, tempering) = (problem.Options, problem.Tempering);

        // Where close calls are common, most mistakes are those that no decoder avoids, so doubt earns less. It does
        // in a crowded window too. Where RSR also keeps most columns, haste drops what is too unlikely to matter.
        double density = Math.Max(2 - (1 - traits.KeptShare) / (1 - tuning.DenseShare), 1);
        double ambiguity = Math.Clamp(density * traits.CloseCalls / tuning.Ambiguity, 1, 2);
        double thrift = Math.Clamp(problem.Faults / tuning.Crowd, ambiguity, 2), haste = Math.Min(density, ambiguity);
        (Generosity, double root) = (tempering.Temperature / thrift, Math.Sqrt(haste));
        Beam = new((int)(tuning.BeamWidth * haste / thrift), Weight.OfNats(tuning.BeamDepth / haste));

        // Beliefs that are damped less are further from 0, and the cut goes half way with them.
        Cut = (int)(Math.Pow(options.Alpha, (1 - problem.Damping) / 2) * Weight.OfProbability(1 - options.Theta));
        int firstCut = (int)(Cut / root), sweeps = (int)Math.Ceiling(options.Iterations / haste);
        int unsatisfied = tuning.FewUnsatisfied + problem.Layers.WindowCount - 1;
        FirstRun = new(sweeps, firstCut, firstCut - Weight.OfNats(tuning.ActiveMargin), unsatisfied);
        int reach = tempering.Restore(Weight.OfNats(tuning.Reach) + traits.Surprise);
        FirstScope = new((int)(reach / haste / root), []);
        JointScope = new((int)(reach / root), [], (int)Math.Ceiling(tuning.Variants * Generosity / thrift));
        messageScale = Math.Pow(tuning.MessageScale, Math.Sqrt(problem.Damping));
        Buffer = Math.Max(tuning.Buffer, (int)(tuning.LayersPerSurprise * Weight.ToNats(traits.Surprise)));

        // At very low noise hardly a shot is surprising, and one that is wrongly trusted would set a floor.
        double heat = tempering.Temperature - 1;
        TrustedSurprise = Weight.OfNats(tuning.TrustedSurprise / (1 + heat * heat))
            + (int)(ambiguity * tuning.OrdinaryShare * traits.Surprise);
    }

    /// <summary>A factor on the passes, widening and sums that doubt earns. It is more at low noise.</summary>
    public double Generosity { get; }

    /// <summary>RSR's cut, before any widening.</summary>
    public int Cut { get; }

    /// <summary>The run of BP on the components, which every shot gets.</summary>
    public Variation FirstRun { get; }

    public SearchScope FirstScope { get; }

    public SearchScope JointScope { get; }

    public int TrustedSurprise { get; }

    /// <summary>That of a window's sum.</summary>
    public BeamSize Beam { get; }

    /// <summary>The layers that a window adds on each side of what is uncertain.</summary>
    public int Buffer { get; }

    /// <summary>A prior of a shot's own below this, such as an erasure's, makes its checks active at once.</summary>
    public int Suspect => problem.Tempering.Restore(FirstRun.Active) / 2;

    /// <summary>The run on the components that looks for far rivals. They are few, so it is twice as wide.</summary>
    public Variation SurveyRun => Widened(2 * tuning.GapWidening) with { Unsatisfied = tuning.FewUnsatisfied };

    /// <summary>
    /// A run of BP on the whole problem. It keeps more columns the more the first pass was surprised, and so does each
    /// later run, which also has other noise on its priors.
    /// </summary>
    public Variation JointRun(int run, long surprise)
    {
        // With one graph, the first pass has already made the run that has no noise.
        int turn = run + (problem.Decomposition.HasTwoGraphs ? 0 : 1);
        double need = (turn / 2.0 + (double)surprise / TrustedSurprise) * Generosity;
        return Widened(tuning.Widening * need / (need + tuning.Patience)) with
        {
            Sweeps = FirstRun.Sweeps,
            Noise = Weight.OfNats(tuning.Noise * turn / (turn + 2)),
            Seed = (int)Hash.Of((ulong)turn),
            MessageScale = (float)(turn % 2 == 0 ? Math.Sqrt(messageScale) : messageScale),
        };
    }

    /// <summary>A run whose cut is wider by this many nats.</summary>
    public Variation Widened(double nats) =>
        new(problem.Options.Iterations, Cut + Weight.OfNats(nats), Cut + Weight.OfNats(nats - tuning.ActiveMargin))
        {
            Reweighting = Weight.OfNats(tuning.Reweighting * Math.Sqrt(Generosity) + nats / 2),
        };
}

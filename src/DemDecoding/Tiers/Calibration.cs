using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>
/// The <see cref="Tuning"/> as it applies to one model. The surprise that is ordinary in one place differs tenfold
/// between models of equal noise, with how well BP suits them, and so does the share of close calls. Both are measured
/// on a few shots that depend on nothing but the model. Immutable, and shared between threads.
/// </summary>
internal sealed class Calibration
{
    /// <summary>Sampling ends at whichever comes first. Either takes about as long as reading the model.</summary>
    private const int MostFaults = 6000, MostShots = 300;

    private readonly TieredProblem problem;
    private readonly Tuning tuning;
    private readonly double messageScale;

    private Calibration(TieredProblem problem, int ordinarySurprise, double closeRivals)
    {
        (this.problem, tuning) = (problem, problem.Tuning);

        // The effort on doubt is divided by the thrift.
        double ambiguity = Math.Clamp(closeRivals / tuning.Ambiguity, 1, 2);
        double thrift = Math.Clamp(problem.Faults / tuning.Crowd, ambiguity, 2);
        (Generosity, BeamWidth) = (problem.Tempering.Temperature / thrift, (int)(tuning.BeamWidth / thrift));

        // Beliefs that are damped less are further from 0, and the cut goes half way with them.
        double sharpening = Math.Pow(problem.Options.Alpha, (1 - problem.Damping) / 2);
        int cut = (int)(sharpening * Weight.OfProbability(1 - problem.Options.Theta));
        int sweeps = problem.Options.Iterations;
        messageScale = Math.Pow(tuning.MessageScale, Math.Sqrt(problem.Damping));
        CloseCall = Weight.OfNats(tuning.CloseCall * Generosity);
        Buffer = Math.Max(tuning.Buffer, (int)(tuning.LayersPerSurprise * Weight.ToNats(ordinarySurprise)));
        FirstRun = new(sweeps, cut, cut - Weight.OfNats(tuning.ActiveMargin)) { Unsatisfied = tuning.FewUnsatisfied };
        FirstScope = new SearchScope(problem.Tempering.Restore(Weight.OfNats(tuning.Reach) + ordinarySurprise), []);
        JointScope = FirstScope with { Variants = (int)Math.Ceiling(tuning.Variants * Generosity / thrift) };

        // At very low noise hardly a shot is surprising, and one that is wrongly trusted would set a floor.
        double heat = problem.Tempering.Temperature - 1;
        TrustedSurprise = Weight.OfNats(tuning.TrustedSurprise / (1 + heat * heat))
            + (int)(ambiguity * tuning.OrdinaryShare * ordinarySurprise);
        Suspect = problem.Tempering.Restore(FirstRun.Active) / 2;
    }

    /// <summary>
    /// A factor on the passes, widening and sums that doubt earns. It is more at low noise, where doubt is rare. It is
    /// down to half in a crowded window, where they are dear, and where close calls are so common that most mistakes
    /// are those that no decoder avoids. Only there is more of the ordinary surprise trusted too.
    /// </summary>
    public double Generosity { get; }

    /// <summary>The run of BP on the components, which every shot gets.</summary>
    public Variation FirstRun { get; }

    public SearchScope FirstScope { get; }

    public SearchScope JointScope { get; }

    public int TrustedSurprise { get; }

    /// <summary>A window is summed if a rival is closer than this.</summary>
    public int CloseCall { get; }

    /// <summary>The most states that a window's sum keeps.</summary>
    public int BeamWidth { get; }

    /// <summary>The layers that a window adds on each side of what is uncertain.</summary>
    public int Buffer { get; }

    /// <summary>
    /// A prior of a shot's own that is below this, such as an erasure's, makes its checks active at once.
    /// </summary>
    public int Suspect { get; }

    /// <summary>
    /// The run on the components that looks for far rivals. They are few, so it can be twice as wide.
    /// </summary>
    public Variation SurveyRun => Widened(2 * tuning.GapWidening) with { Unsatisfied = tuning.FewUnsatisfied };

    /// <summary>Measures the root mean square of the surprise around a fault, and a window's close rivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Calibration Of(TieredProblem problem)
    {
        var (weights, graph, plain) = (problem.Typical, problem.Components.Graph, new Calibration(problem, 0, 0));
        var propagation = problem.NewPropagation(weights);
        var pass = new Pass(problem.Components, propagation, problem.Options with { Order = 1, Budget = null });
        var (solution, events) = (new Solution(graph, weights.Components), new ParitySet(graph.CheckCount));
        var surprises = new Surprises(problem);
        (double squares, int faults, int close, int shot) = (0, 0, 0, 0);
        for (; shot < MostShots && faults < MostFaults; shot++)
        {
            var (region, budget) = (Sample(problem, shot, events), new Budget(problem.Work, default));
            var outcome = pass.Run(new Region(region), plain.FirstRun, plain.FirstScope, solution, ref budget);
            var around = surprises.Of(solution.Correction.Span, outcome.Unreliable.OfComponents, ..);
            foreach (int component in solution.Correction.Span)
                squares += Math.Pow(around[problem.Components.LayerOf(component)], 2);
            for (int rival = 0; rival < solution.Rivals.Count; rival++)
                close += solution.Excess(solution.Rivals[rival]) < Weight.OfNats(problem.Tuning.TrustedGap) ? 1 : 0;
            faults += Math.Max(solution.Correction.Span.Length, region.Length / 2);
        }

        // A code with more observables has more rivals, and is no nearer to its threshold for that.
        double closeRivals = problem.WindowShare * close / shot / Math.Max(problem.Source.Observables.RowCount, 1);
        return new(problem, (int)Math.Sqrt(squares / (faults + MostShots)), closeRivals);
    }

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
            Noise = Weight.OfNats(tuning.Noise * turn / (turn + 2)),
            Seed = (int)Hash.Of((ulong)turn),
            MessageScale = (float)(turn % 2 == 0 ? Math.Sqrt(messageScale) : messageScale),
        };
    }

    /// <summary>A run whose cut is this many nats wider than the first's.</summary>
    public Variation Widened(double nats) =>
        new(FirstRun.Sweeps, FirstRun.Cut + Weight.OfNats(nats), FirstRun.Active + Weight.OfNats(nats))
        {
            Reweighting = Weight.OfNats(tuning.Reweighting * Math.Sqrt(Generosity) + nats / 2),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Sample(TieredProblem problem, int shot, ParitySet events)
    {
        var (weights, decomposition) = (problem.Typical.Components, problem.Decomposition);
        events.Clear();
        for (int component = 0; component < weights.Length; component++)
        {
            float uniform = (int)(Hash.Of((ulong)shot << 32 | (uint)component) >> 40) / (float)(1 << 24);
            bool happens = uniform < (1 - uniform) * Weight.ToOdds(weights[component]);
            if (happens && decomposition.ComponentInBasis[component])
                events.Toggle(decomposition.Components.Checks.Column(component));
        }

        int[] syndrome = [.. events.Span];
        Array.Sort(syndrome);
        return syndrome;
    }
}

using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Sectors;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>
/// What the fast and accurate presets derive from a problem and their settings. Immutable, and shared between threads.
/// </summary>
internal sealed class TieredProblem
{
    private readonly IdleChecks idle;
    private readonly double[] faultsBefore;

    /// <remarks>The typical priors are like those of the shots to come, which may bring their own.</remarks>
    public TieredProblem(DecodingProblem problem, DecoderOptions options, double[] typicalPriors)
    {
        (Source, Options) = (problem, options);
        Decomposition = new Decomposition(problem, typicalPriors, Tuning.HeraldRatio);
        Weights = Array.ConvertAll(Decomposition.Originals, column => ShotWeights.Of(problem.Weights[column]));
        Typical = new ShotWeights(Decomposition, typicalPriors == problem.Priors ? Weights : Array.ConvertAll(
            Decomposition.Originals, column => ShotWeights.Of(DecodingProblem.WeightOf(typicalPriors[column]))));
        Tempering = new Tempering(Typical.Components, Tuning.FaultsPerCheck * problem.Checks.RowCount);
        double least = 1 / (1 + Tuning.ShortLoops);
        Damping = Math.Clamp(Math.Pow(least * (1 + Components.ShortLoops()), 3), least, 1);
        idle = new(Components, Array.ConvertAll(Typical.Components, Tempering.Prior), Math.Pow(options.Alpha, Damping));
        Layers = new Layers(Whole, Tuning.Buffer);

        Faults = Layers.WindowShare * typicalPriors.Sum();
        faultsBefore = Layers.SumsBefore(Array.ConvertAll(Decomposition.Originals, column => typicalPriors[column]));
        Work = (long)(Tuning.Work * (Weights.Length + (1 << 16)) * (Faults + 64));
        ExactStates = (long)(Tuning.ExactStates * Math.Max(Weights.Length / 16384.0, 1));
        Exact = ExactSum.Within(ExactStates, Whole, problem.Observables.RowCount);
    }

    public DecodingProblem Source { get; }

    public DecoderOptions Options { get; }

    public Tuning Tuning => Options.Tuning;

    public Decomposition Decomposition { get; }

    /// <summary>The weight of each column in a shot that has none of its own.</summary>
    public int[] Weights { get; }

    /// <summary>The weights that the tables were made for. Nothing loads a shot into them.</summary>
    public ShotWeights Typical { get; }

    /// <summary>The power of alpha that BP uses: 1 where short loops abound, and little in a graph.</summary>
    public double Damping { get; }

    public Tempering Tempering { get; }

    public Layers Layers { get; }

    public Graph Whole => Decomposition.Whole;

    public Graph Components => Decomposition.Components;

    /// <summary>Those expected in a window.</summary>
    public double Faults { get; }

    /// <summary>
    /// A shot's <see cref="Budget"/>. The search takes about a move for each fault, and a move visits the columns of
    /// its cluster, which is no larger than a window.
    /// </summary>
    public long Work { get; }

    /// <inheritdoc cref="Tuning.ExactStates"/>
    public long ExactStates { get; }

    /// <summary>The sum over every correction, if the work that a sum may do covers that.</summary>
    public ExactSum? Exact { get; }

    public bool SumsEveryShot => Tuning.SumsEveryShot && Options.Order != 0 && Exact is not null;

    /// <summary>
    /// The share of the budget that may go on a window's further passes and its sum. They weigh fine differences of the
    /// priors, so it falls once the faults are six standard deviations more than those expect, as in a burst.
    /// </summary>
    public double BudgetShare(Range window, int faults)
    {
        var (first, count) = window.GetOffsetAndLength(Layers.Count);
        double plausible = Math.Pow(Math.Sqrt(faultsBefore[first + count] - faultsBefore[first]) + 3, 2);
        return Math.Min(Math.Pow(plausible / faults, 2), 1);
    }

    /// <summary>BP on the components, which starts with these weights.</summary>
    public SparsePropagation NewPropagation(ShotWeights weights)
    {
        var propagation = new SparsePropagation(Components, idle, Options.Schedule, Tuning.ActivePerEvent);
        for (int component = 0; component < weights.Components.Length; component++)
            propagation.SetPrior(component, Tempering.Prior(weights.Components[component]));
        return propagation;
    }
}

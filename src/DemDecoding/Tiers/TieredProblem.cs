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
    private readonly PaddedRows rows;
    private readonly Lazy<ExactSum?> exact;

    /// <param name="problem">The problem.</param>
    /// <param name="options">The settings.</param>
    /// <param name="typicalPriors">Priors like those of the shots to come, which may bring their own.</param>
    public TieredProblem(DecodingProblem problem, DecoderOptions options, double[] typicalPriors)
    {
        (Source, Options, Weights) = (problem, options, Array.ConvertAll(problem.Weights, ShotWeights.Of));
        Decomposition = new Decomposition(problem, typicalPriors, Tuning.HeraldRatio);
        Typical = new ShotWeights(Decomposition, typicalPriors == problem.Priors
            ? Weights
            : Array.ConvertAll(typicalPriors, prior => ShotWeights.Of(DecodingProblem.WeightOf(prior))));
        Tempering = new Tempering(Typical.Components, Tuning.FaultsPerCheck * problem.Checks.RowCount);
        int[] priors = Array.ConvertAll(Typical.Components, Tempering.Prior);
        Damping = Math.Min((1 + Decomposition.Components.ShortLoops()) / (1 + Tuning.ShortLoops), 1);
        rows = new PaddedRows(Decomposition.Components.Rows, priors, Math.Pow(options.Alpha, Damping));
        Layers = new Layers(Decomposition.Whole, Tuning.Buffer);
        (Whole, Components) = (new(Decomposition.Whole, Layers), new(Decomposition.Components, Layers));

        WindowShare = Math.Min((double)Layers.WindowChecks / Math.Max(Layers.OfCheck.Length, 1), 1);
        foreach (double prior in typicalPriors)
            Faults += WindowShare * prior;
        Work = (long)(Tuning.Work * (Weights.Length + (1 << 16)) * (Faults + 64));
        ExactStates = (long)(Tuning.ExactStates * Math.Max(Weights.Length / 16384.0, 1));
        exact = new(() => ExactSum.Within(ExactStates, Whole.Graph, problem.Observables.RowCount));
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

    public LayeredGraph Whole { get; }

    public LayeredGraph Components { get; }

    /// <summary>The share of the model that a window covers.</summary>
    public double WindowShare { get; }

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
    public ExactSum? Exact => exact.Value;

    /// <summary>BP on the components, which starts with these weights.</summary>
    public SparsePropagation NewPropagation(ShotWeights weights)
    {
        var propagation = new SparsePropagation(Components.Graph, rows, Options.Schedule, Tuning.ActivePerEvent);
        for (int component = 0; component < weights.Components.Length; component++)
            propagation.SetPrior(component, Tempering.Prior(weights.Components[component]));
        return propagation;
    }
}

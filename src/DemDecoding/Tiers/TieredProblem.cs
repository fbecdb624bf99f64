using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// What the fast and accurate presets derive from a problem and their settings. Immutable, and shared between threads.
/// </summary>
internal sealed class TieredProblem
{
    public TieredProblem(DecodingProblem problem, DecoderOptions options)
    {
        (Source, Options, Split) = (problem, options, new SplitProblem(problem));
        Weights = new int[problem.Weights.Length];
        for (int column = 0; column < Weights.Length; column++)
            Weights[column] = ShotWeights.Of(problem.Weights[column]);

        var weights = new ShotWeights(Split, Weights);
        Tempering = new Tempering(Split.Parts.Checks, weights.Parts);
        var priors = new int[weights.Parts.Length];
        for (int part = 0; part < priors.Length; part++)
            priors[part] = Tempering.Prior(weights.Parts[part]);
        Rows = new PaddedRows(Split.Parts.Rows, priors, options.Alpha);
        Levels = new Levels(Split, spacing: Effort.Margin);
        Cut = Weight.OfProbability(1 - options.Theta);
        Finder = new ColumnFinder(Split.Whole);
        TrustedGap = options.Effort.TrustedGap(Tempering.Temper(Calibration.SharedSaving(Split.Links, weights)));

        // Calibration decodes as if no surprise were ordinary.
        Adapt();
        OrdinarySurprise = Calibration.OrdinarySurprise(this, weights);
        Adapt();
    }

    public DecodingProblem Source { get; }

    public DecoderOptions Options { get; }

    public SplitProblem Split { get; }

    /// <summary>The weight of each column in a shot that has none of its own.</summary>
    public int[] Weights { get; }

    public Tempering Tempering { get; }

    public PaddedRows Rows { get; }

    public Levels Levels { get; }

    /// <summary>The belief from which a column is reliable.</summary>
    public int Cut { get; }

    /// <summary>The belief below which a column wakes its checks.</summary>
    public int Plausible { get; private set; }

    public SearchScope Scope { get; private set; }

    public SearchScope JointScope => Scope with
    {
        Reach = Math.Max(Scope.Reach, Tempering.Restore(Weight.OfNats(Effort.JointReach))),
        Variants = Options.Effort.Variants,
    };

    /// <summary>The typical sum of <see cref="Surprises"/> around a fault, in the model's own shots.</summary>
    public int OrdinarySurprise { get; }

    /// <summary>Where BP is not surprised, a rival that is this much heavier is no cause for doubt.</summary>
    public int TrustedGap { get; }

    public ColumnFinder Finder { get; }

    public int ClusterCapacity => Effort.ClusterCapacity(Levels.Widest);

    public TieredPipeline NewPipeline() => new(this);

    public SparsePropagation NewPropagation() => new(Split.Parts, Rows, Options.Schedule);

    private void Adapt()
    {
        int usual = Math.Max(Weight.OfNats(Effort.Plausible), Cut - Weight.OfNats(Effort.MostHidden));
        Plausible = usual + (int)(Effort.WakingPerSurprise * OrdinarySurprise);
        Scope = new SearchScope(Tempering.Restore(Weight.OfNats(Effort.Reach) + OrdinarySurprise), Wanted: []);
    }
}

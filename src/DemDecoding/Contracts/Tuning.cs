namespace DemDecoding.Contracts;

/// <summary>
/// Every tuned constant of the fast and accurate presets. Nothing switches them by the size or kind of a model.
/// Beliefs, and the gaps that doubt reads, are in nats on BP's tempered scale; other weights are in true nats. Each
/// constant has a neutral value, at which its mechanism is off or plain, and tools/DemDecoding.Ablation measures what
/// that would do.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Fast { get; } = new();

    public static Tuning Accurate { get; } = new()
    {
        Reweighting = 4,
        TrustedGap = 7.3,
        FarGap = 18,
        TrustedSurprise = 2.8,
        OrdinaryShare = 0.7,
        RunsPerDoubt = 0.4,
        Widening = 7,
        Crowd = 300,
        CloseCall = 3,
        SumDoubt = 1.8,
        BeamWidth = 1024,
        BeamDepth = 14,
        SumsEveryShot = true,
        GapWidening = 2.5,
        GapWidth = 96,
        Work = 11,
    };

    // BP2.

    /// <summary>BP's priors are tempered until a check expects this many faults, as at circuit noise of 0.3%.</summary>
    [Neutral(0)]
    public double FaultsPerCheck { get; init; } = 0.042;

    /// <summary>A component this far inside RSR's cut makes its checks active. RSR sees no others.</summary>
    [Neutral(0)]
    public double ActiveMargin { get; init; } = 3.4;

    /// <summary>
    /// The most active checks for each event. One check of very many columns would activate them all.
    /// </summary>
    [Neutral(1e6)]
    public int ActivePerEvent { get; init; } = 64;

    /// <summary>The first pass stops at this many unsatisfied checks, which elimination mends for less.</summary>
    [Neutral(-1)]
    public int FewUnsatisfied { get; init; } = 3;

    /// <summary>The share of its odds that a Y-type hyperedge gives a component, with no news of the other.</summary>
    [Neutral(1)]
    public double RestingShare { get; init; } = 0.3;

    /// <summary>The belief below which a component reweighs its partners in the other decoding graph.</summary>
    [Neutral(0)]
    public double Reweighting { get; init; } = 3;

    /// <summary>Weakens the first reweighting, the sum's BP and every second joint pass. Others get its root.</summary>
    [Neutral(1)]
    public double MessageScale { get; init; } = 0.7;

    // RSR.

    /// <summary>
    /// A column this many times as likely as a summand is heralded, and is not split from its herald.
    /// </summary>
    [Neutral(1e300)]
    public double HeraldRatio { get; init; } = 3;

    /// <summary>How much further each round of growth reaches, in a cluster that has no solution.</summary>
    [Neutral(100)]
    public double GrowthStep { get; init; } = 1.4;

    /// <summary>A first answer with more than this share of the components is sought again with none dropped.</summary>
    [Neutral(1)]
    public double DenseShare { get; init; } = 1 / 3.0;

    /// <summary>
    /// Where more surprise than this is ordinary, BP is lost in every shot, as on a long and noisy repetition code. The
    /// excess, up to the widening, then widens the first pass's cut, the buffer and what counts as a close call.
    /// </summary>
    [Neutral(1000)]
    public double LostSurprise { get; init; } = 10;

    // ADOSD.

    /// <summary>A class is searched if one cycle leads to it for less than this and the ordinary surprise.</summary>
    [Neutral(1000)]
    public double Reach { get; init; } = 32;

    /// <summary>The cycles to another class that a joint pass tries before it skips their variants.</summary>
    [Neutral(0)]
    public int Variants { get; init; } = 3;

    // Doubt.

    /// <summary>
    /// The layers on each side of a doubt that are decoded again. Surprise adds up over a third as many.
    /// </summary>
    [Neutral(1)]
    public int Buffer { get; init; } = 6;

    /// <summary>A rival that is closer than this is cause for doubt by itself.</summary>
    [Neutral(0)]
    public double TrustedGap { get; init; } = 3.5;

    /// <summary>A rival that is this much heavier adds nothing to the doubt, and its gap needs no sum.</summary>
    [Neutral(9.5)]
    public double FarGap { get; init; } = 13;

    /// <summary>The surprise in one place that is trusted, beyond the share of what is ordinary.</summary>
    [Neutral(1000)]
    public double TrustedSurprise { get; init; } = 5;

    /// <summary>This share of a model's ordinary surprise is trusted too, so that most shots get one pass.</summary>
    [Neutral(0)]
    public double OrdinaryShare { get; init; } = 0.8;

    // Joint passes.

    /// <summary>A doubt of x earns this times x squared passes.</summary>
    [Neutral(0)]
    public double RunsPerDoubt { get; init; } = 0.6;

    /// <summary>The most passes in a row that may leave a window's class as it was.</summary>
    [Neutral(1000)]
    public int MostRuns { get; init; } = 20;

    /// <summary>
    /// Surprise, and each further pass, widen RSR's cut by up to this much. The sum has those columns too.
    /// </summary>
    [Neutral(0)]
    public double Widening { get; init; } = 5.3;

    /// <summary>Further passes put up to this much noise on the priors.</summary>
    [Neutral(0)]
    public double Noise { get; init; } = 1.5;

    /// <summary>
    /// The widening is half its most at this many times the trusted surprise, or twice as many passes.
    /// </summary>
    [Neutral(0.01)]
    public double Patience { get; init; } = 1.9;

    /// <summary>
    /// A pass costs the square of the faults in its window. With this many, doubt earns half as much.
    /// </summary>
    [Neutral(1e9)]
    public double Crowd { get; init; } = 65;

    // The sum.

    /// <summary>A window is summed if a rival is closer than this.</summary>
    [Neutral(-1)]
    public double CloseCall { get; init; } = 1.5;

    /// <summary>
    /// It is also summed if this much doubt is left, since a sum finds corrections that ADOSD has missed.
    /// </summary>
    [Neutral(1000)]
    public double SumDoubt { get; init; } = 1.4;

    /// <summary>A factor on the priors of the sum's BP and on the look-ahead, which would be too sure.</summary>
    [Neutral(1)]
    public double LookAhead { get; init; } = 0.85;

    /// <summary>The most states that a sum keeps.</summary>
    [Neutral(1)]
    public int BeamWidth { get; init; } = 128;

    /// <summary>The most by which a state may trail the best. A column that BP finds less likely is left out.</summary>
    [Neutral(80)]
    public double BeamDepth { get; init; } = 11;

    /// <summary>
    /// A pinned correction is taken to trail by at most this share of the depth, so its variants live.
    /// </summary>
    [Neutral(1)]
    public double PinnedDepth { get; init; } = 0.55;

    /// <summary>The states, over all steps, that a sum may spend on being exact.</summary>
    [Neutral(0)]
    public int ExactStates { get; init; } = 1 << 18;

    /// <summary>Whether a shot that is beyond doubt gets an exact sum too, where that is affordable.</summary>
    [Neutral(0)]
    public bool SumsEveryShot { get; init; }

    // Gaps, and the budget.

    /// <summary>How much wider RSR's cut is in the search for a gap. Every shot pays for it.</summary>
    [Neutral(0)]
    public double GapWidening { get; init; } = 2.3;

    /// <summary>
    /// The nearest components that the search for a gap adds to RSR's, so that a quiet shot has a rival.
    /// </summary>
    [Neutral(0)]
    public int GapColumns { get; init; } = 72;

    /// <summary>The most states that a sum for gaps keeps, unless the shot is a close call.</summary>
    [Neutral(1)]
    public int GapWidth { get; init; } = 40;

    /// <summary>
    /// A shot's budget, in operations for each column of the model and each fault expected in a window.
    /// </summary>
    [Neutral(1e6)]
    public double Work { get; init; } = 8;
}

/// <summary>The value at which a constant's mechanism is off, or as plain as it can be.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NeutralAttribute(double value) : Attribute
{
    public double Value => value;
}

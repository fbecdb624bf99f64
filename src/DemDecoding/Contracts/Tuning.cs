namespace DemDecoding.Contracts;

/// <summary>
/// Every tuned constant of the fast and accurate presets. Some are scaled by what is measured of a model, and
/// none is switched by its size or kind. Beliefs, and the gaps that doubt reads, are in nats on BP's tempered scale;
/// other weights are in true nats. Each constant has a neutral value, at which its mechanism is off or plain, and
/// tools/DemDecoding.Ablation measures what that would do.
/// </summary>
internal sealed record Tuning
{
    public static Tuning Fast { get; } = new();

    public static Tuning Accurate { get; } = new()
    {
        ActiveMargin = 2.4,
        Reweighting = 4.2,
        Reach = 40,
        TrustedGap = 8.5,
        FarGap = 16,
        TrustedSurprise = 2.8,
        OrdinaryShare = 1.2,
        RunsPerDoubt = 0.75,
        Crowd = 200,
        Ambiguity = 0.4,
        CloseCall = 3,
        SumDoubt = 1.5,
        BeamWidth = 4096,
        BeamDepth = 14,
        SumsEveryShot = true,
        GapWidening = 1.8,
        GapWidth = 256,
    };

    // BP2.

    /// <summary>BP's priors are tempered until a check expects this many faults, as at circuit noise of 0.3%.</summary>
    [Neutral(0)]
    public double FaultsPerCheck { get; init; } = 0.042;

    /// <summary>A component this far inside RSR's cut makes its checks active. RSR sees no others.</summary>
    [Neutral(0)]
    public double ActiveMargin { get; init; } = 2.7;

    /// <summary>
    /// The most active checks for each event. One check of very many columns would activate them all.
    /// </summary>
    [Neutral(1e6)]
    public int ActivePerEvent { get; init; } = 64;

    /// <summary>
    /// The first pass stops at this many unsatisfied checks, which elimination mends for less. A long model may leave
    /// one more for each further window, or its sweeps would grow in number with its rounds.
    /// </summary>
    [Neutral(-1)]
    public int FewUnsatisfied { get; init; } = 6;

    /// <summary>The belief below which a component reweighs its partners in the other decoding graph.</summary>
    [Neutral(0)]
    public double Reweighting { get; init; } = 3.6;

    /// <summary>Damps the first reweighting and every second joint pass. The others, and sums, get its root.</summary>
    [Neutral(1)]
    public double MessageScale { get; init; } = 0.7;

    /// <summary>
    /// Damping makes up for evidence that goes round a loop and is counted twice. It is full where this many loops of
    /// length four pass through a component, and fades quickly with fewer.
    /// </summary>
    [Neutral(0)]
    public double ShortLoops { get; init; } = 6;

    // RSR.

    /// <summary>
    /// A column this many times as likely as a summand is heralded, and is not split from its herald.
    /// </summary>
    [Neutral(1e300)]
    public double HeraldRatio { get; init; } = 3;

    /// <summary>
    /// More than this share of the components is dense. A first answer that is so is sought again with none dropped.
    /// Where what RSR keeps is so, and close calls are common, the first pass and the sum drop more.
    /// </summary>
    [Neutral(1)]
    public double DenseShare { get; init; } = 1 / 3.0;

    // ADOSD.

    /// <summary>A class is searched if one cycle leads to it for less than this and the ordinary surprise.</summary>
    [Neutral(1000)]
    public double Reach { get; init; } = 26;

    /// <summary>The cycles to another class that a joint pass tries before it skips their variants.</summary>
    [Neutral(0)]
    public int Variants { get; init; } = 16;

    // Doubt.

    /// <summary>
    /// The layers on each side of a doubt that are decoded again. Surprise adds up over a third as many.
    /// </summary>
    [Neutral(1)]
    public int Buffer { get; init; } = 6;

    /// <summary>
    /// The least buffer for each nat of ordinary surprise. Where BP is lost in every shot, as on a long and noisy
    /// repetition code, a rival can wander over many layers.
    /// </summary>
    [Neutral(0)]
    public double LayersPerSurprise { get; init; } = 1.15;

    /// <summary>A rival that is closer than this is cause for doubt by itself.</summary>
    [Neutral(0)]
    public double TrustedGap { get; init; } = 5.3;

    /// <summary>A rival that is this much heavier adds nothing to the doubt, and its gap needs no sum.</summary>
    [Neutral(9.5)]
    public double FarGap { get; init; } = 11;

    /// <summary>The surprise in one place that is trusted, beyond the share of what is ordinary.</summary>
    [Neutral(1000)]
    public double TrustedSurprise { get; init; } = 6.8;

    /// <summary>This share of a model's ordinary surprise is trusted too, so that most shots get one pass.</summary>
    [Neutral(0)]
    public double OrdinaryShare { get; init; } = 1;

    // Joint passes.

    /// <summary>A doubt of x earns this times x squared passes.</summary>
    [Neutral(0)]
    public double RunsPerDoubt { get; init; } = 1.2;

    /// <summary>The most passes in a row that may leave a window's class as it was.</summary>
    [Neutral(1000)]
    public int MostRuns { get; init; } = 20;

    /// <summary>
    /// Surprise, and each further pass, widen RSR's cut by up to this much. The sum has those columns too.
    /// </summary>
    [Neutral(0)]
    public double Widening { get; init; } = 3;

    /// <summary>Further passes put up to this much noise on the priors.</summary>
    [Neutral(0)]
    public double Noise { get; init; } = 1.5;

    /// <summary>
    /// The widening is half its most at this many times the trusted surprise, or twice as many passes.
    /// </summary>
    [Neutral(0.01)]
    public double Patience { get; init; } = 1.9;

    /// <summary>
    /// A pass costs the square of the faults in its window, so beyond this many, doubt earns less.
    /// </summary>
    [Neutral(1e9)]
    public double Crowd { get; init; } = 85;

    /// <summary>
    /// Doubt also earns less where a window has more than this many rivals within the trusted gap, for each observable
    /// and over the cube root of its faults.
    /// </summary>
    [Neutral(1e9)]
    public double Ambiguity { get; init; } = 0.05;

    // The sum.

    /// <summary>A window is summed if a rival is closer than this.</summary>
    [Neutral(-1)]
    public double CloseCall { get; init; } = 2.8;

    /// <summary>
    /// It is also summed if this much doubt is left, since a sum finds corrections that ADOSD has missed.
    /// </summary>
    [Neutral(1000)]
    public double SumDoubt { get; init; } = 2.4;

    /// <summary>The most states that a sum keeps. Where doubt earns half as much, it keeps half.</summary>
    [Neutral(1)]
    public int BeamWidth { get; init; } = 512;

    /// <summary>The most by which a state may trail the best. A column that BP finds less likely is left out.</summary>
    [Neutral(80)]
    public double BeamDepth { get; init; } = 12.5;

    /// <summary>
    /// The states, over all steps, that a sum may spend on being exact. A long model gets 16 for each column.
    /// </summary>
    [Neutral(0)]
    public int ExactStates { get; init; } = 1 << 18;

    /// <summary>Whether a shot that is beyond doubt gets an exact sum too, where that is affordable.</summary>
    [Neutral(0)]
    public bool SumsEveryShot { get; init; }

    // Gaps, and the budget.

    /// <summary>How much wider RSR's cut is in the search for a gap. Every shot pays for it.</summary>
    [Neutral(0)]
    public double GapWidening { get; init; } = 1.4;

    /// <summary>
    /// The nearest components that the search for a gap adds to RSR's, so that a quiet shot has a rival.
    /// </summary>
    [Neutral(0)]
    public int GapColumns { get; init; } = 72;

    /// <summary>The most states that a sum for gaps keeps. Every shot pays for it too.</summary>
    [Neutral(1)]
    public int GapWidth { get; init; } = 64;

    /// <summary>
    /// A sum that leaves out most columns is too sure from about this gap, and sooner where BP was surprised.
    /// </summary>
    [Neutral(1e6)]
    public double SureGap { get; init; } = 11;

    /// <summary>
    /// A shot's budget, in operations for each column of the model and each fault expected in a window.
    /// </summary>
    [Neutral(1e6)]
    public double Work { get; init; } = 6;

    /// <summary>A factor on the priors and messages of a sum's BP, and on its look-ahead.</summary>
    internal double Trust => Math.Sqrt(MessageScale);
}

/// <summary>The value at which a constant's mechanism is off, or as plain as it can be.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class NeutralAttribute(double value) : Attribute
{
    public double Value => value;
}

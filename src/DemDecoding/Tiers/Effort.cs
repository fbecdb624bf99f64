using DemDecoding.Propagation;

namespace DemDecoding.Tiers;

/// <summary>
/// What a preset tolerates and what it will spend. Beliefs and gaps are in nats on BP's
/// <see cref="Tempering">tempered</see> scale. The values trade mistakes against time on sampled shots of surface,
/// colour and bicycle codes; nothing switches them by the size or kind of a model.
/// </summary>
internal sealed record Effort
{
    /// <summary>A class is searched if one cycle leads to it for less than this. A descent often halves that.</summary>
    /// <remarks>The model's ordinary surprise is added: where BP does badly, descents start further off.</remarks>
    public const double Reach = 28;

    /// <summary>A joint run reaches at least this far. Its cycles are longer, and it is made for few shots.</summary>
    public const double JointReach = 44;

    /// <summary>
    /// The levels on each side of a doubt that are decoded again. With fewer, the columns that stay fixed get in the
    /// way of a better answer.
    /// </summary>
    public const int Margin = 7;

    /// <summary>Surprise adds up over this many levels on each side: faults that mislead BP lie together.</summary>
    public const int Vicinity = 2;

    /// <summary>The other sectors are read this many levels past those that they complete, as in a window.</summary>
    /// <remarks>A cluster there may grow as many rounds, which keeps it short of the open levels.</remarks>
    public const int Overhang = 3;

    /// <summary>The belief below which a column wakes its checks. Only a place in doubt looks further.</summary>
    public const double Plausible = 2.7;

    /// <summary>Each nat of a model's ordinary surprise makes columns plausible this much further.</summary>
    public const double WakingPerSurprise = 1 / 32.0;

    /// <summary>RSR sees only checks that are awake, so a column this far inside its cut always wakes them.</summary>
    public const double MostHidden = 5;

    /// <summary>A prior of a shot's own that is below this, such as an erasure, wakes its checks at once.</summary>
    public const double Suspect = 1;

    /// <summary>A descent finds nearly the lightest form of a rival of up to this many columns.</summary>
    public const int LongRival = 32;

    /// <summary>Each further column may hide this much of a saving, which doubt takes off the rival's gap.</summary>
    public const double HiddenPerColumn = 1;

    /// <summary>
    /// An answer that takes more than this share of the columns is sought again without RSR. BP is near a tie all over
    /// such a shot, so a dropped column can hide a lighter rival and leave no surprise.
    /// </summary>
    public const float DenseShare = 1 / 3f;

    /// <summary>
    /// The first tier cannot see what a rival saves by sharing a fault with the other sectors. A gap is trusted only if
    /// it exceeds that saving by this much.
    /// </summary>
    public const double BeyondSharing = 1;

    /// <summary>Every preset trusts this share of the ordinary surprise, or most places would get runs.</summary>
    public const double AlwaysTrusted = 0.9;

    /// <summary>Elimination mends this many unsatisfied checks for less than a sweep of a sector would cost.</summary>
    public const int FewUnsatisfied = 2;

    /// <summary>
    /// The most runs in a row that may leave a place's class as it was. Few mistakes outlast this many.
    /// </summary>
    public const int MostRuns = 20;

    /// <summary>
    /// The close calls to settle at one level. Each costs as much as the level has faults, and more than this many are
    /// unlikely all to come out right.
    /// </summary>
    public const int MostCloseCalls = 8;

    /// <summary>
    /// The first joint run's cut is this much stricter: it knows more, and has ten times the columns.
    /// </summary>
    public const double Narrowing = 1;

    /// <summary>Many joint runs widen the cut by up to this much.</summary>
    public const double Widening = 4;

    /// <summary>
    /// They make columns plausible up to this much further. A rival that the earlier runs missed often lies where no
    /// check fired.
    /// </summary>
    public const double Waking = 7;

    /// <summary>They put up to this much noise on the priors. More misleads BP more often than it helps.</summary>
    public const double Noise = 1.5;

    /// <summary>The runs after which the widening, the waking and the noise are half their most.</summary>
    public const double HalfWay = 2;

    /// <summary>
    /// Each nat of a model's ordinary surprise puts off widening and waking by this many runs. A run there keeps many
    /// columns already, and more runs gain as much as wider ones, for less.
    /// </summary>
    public const double DelayPerSurprise = 1.5;

    /// <summary>Parts reweigh their partners from further off, by this share of a run's widening.</summary>
    public const double TellingPerWidening = 0.5;

    /// <summary>The widening and the waking of the run that looks for gaps. Every shot pays for it.</summary>
    public const double GapWidening = 3, GapWaking = 1.5;

    /// <summary>Every second run weakens its messages by this factor, and so gets stuck in other places.</summary>
    public const float Timidity = 0.7f;

    public static Effort Fast { get; } = new()
    {
        LeastGap = 3.5,
        FarGap = 15,
        LeastSurprise = 3.6,
        TimesOrdinary = 0.95,
        RunsPerDoubt = 1.35f,
        WorthPolishing = 9,
        CloseCall = 1,
        Telling = 3,
    };

    public static Effort Accurate { get; } = new()
    {
        LeastGap = 10,
        FarGap = 18,
        LeastSurprise = 2,
        TimesOrdinary = 0.55,
        RunsPerDoubt = 0.6f,
        WorthPolishing = 18,
        ExtraSweeps = 2,
        CloseCall = 3,
        Telling = 3.7,
        Variants = 4,
    };

    /// <summary>A rival that is closer than this is cause for doubt in any model.</summary>
    public double LeastGap { get; init; }

    /// <summary>A rival that is this much heavier adds nothing to the doubt.</summary>
    public double FarGap { get; init; }

    /// <summary>The surprise in one place that is trusted beyond what is ordinary.</summary>
    public double LeastSurprise { get; init; }

    /// <summary>
    /// This multiple of a model's ordinary surprise is trusted, so that most places get no second run.
    /// </summary>
    public double TimesOrdinary { get; init; }

    /// <summary>A doubt of x earns this times x squared runs, rounded up.</summary>
    public float RunsPerDoubt { get; init; }

    /// <summary>After a run, the <see cref="Surroundings"/> of the rivals within this gap are searched.</summary>
    public double WorthPolishing { get; init; }

    /// <summary>The sweeps that a joint run adds, since its sides first hear each other after two.</summary>
    public int ExtraSweeps { get; init; }

    /// <summary>The belief below which a part reweighs its partners in the other sectors.</summary>
    public double Telling { get; init; }

    /// <summary>
    /// The cycles to another class that a joint run tries before it skips their variants. The cheapest cycle is often
    /// not the one whose descent ends lowest.
    /// </summary>
    public int Variants { get; init; }

    /// <summary>Two classes closer than this, in true nats, are compared by summed probability.</summary>
    public double CloseCall { get; init; }

    /// <summary>
    /// The checks from which two clusters stay apart, so that elimination is linear in the rounds. A cluster must be
    /// able to hold a logical operator: a square of the widest level, and where that is dear, at least eight levels.
    /// </summary>
    public static int ClusterCapacity(int widestLevel) =>
        (int)Math.Clamp((long)widestLevel * widestLevel, 512, Math.Max(2048, 8 * widestLevel));

    /// <summary>It stays well short of the far gap, since doubt divides by their difference.</summary>
    public int TrustedGap(int sharedSaving) => Math.Clamp(
        sharedSaving + Weight.OfNats(BeyondSharing), Weight.OfNats(LeastGap), Weight.OfNats((LeastGap + FarGap) / 2));

    public int TrustedSurprise(int ordinary) =>
        (int)Math.Max(Weight.OfNats(LeastSurprise) + TimesOrdinary * ordinary, AlwaysTrusted * ordinary);
}

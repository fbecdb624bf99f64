using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>
/// How hard a preset works on the shots that stay uncertain. Weights are in nats. The values were chosen on shots
/// sampled from surface, colour and bicycle codes; a model changes them only by its size.
/// </summary>
internal sealed record Effort
{
    public static Effort Fast { get; } = new()
    {
        TakesShortcuts = true,
        Reach = 7,
        LargestGap = 6,
        Certainty = -3,
        DoubtPerRun = 2.5,
        MostPatience = 3,
        NoiseBits = 1.75,
        WiderBits = 2,
        TallyBelow = 1,
    };

    public static Effort Accurate { get; } = new()
    {
        Reach = 16,
        LargestGap = 20,
        Certainty = 10,
        DoubtPerRun = 1.5,
        MostPatience = 12,
        NoiseBits = 2.2,
        TallyBelow = 4,
    };

    /// <summary>
    /// Whether to try local propagation first, and to accept a converged shot without looking for a rival.
    /// </summary>
    public bool TakesShortcuts { get; init; }

    /// <summary>A cluster is searched only if some cycle changes its class for less than this.</summary>
    public double Reach { get; init; }

    /// <summary>A gap counts for no more than this, since the reduction may have hidden a closer rival.</summary>
    public double LargestGap { get; init; }

    /// <summary>A shot whose margin is at least this is not decoded again.</summary>
    public double Certainty { get; init; }

    /// <summary>The margin short of <see cref="Certainty"/> that earns one more run.</summary>
    public double DoubtPerRun { get; init; }

    /// <summary>The most runs in a row that may find nothing lighter.</summary>
    public int MostPatience { get; init; }

    /// <summary>Each further run moves every prior by up to this many bits.</summary>
    public double NoiseBits { get; init; }

    /// <summary>Further runs keep the columns up to this many bits past the cut.</summary>
    public double WiderBits { get; init; }

    /// <summary>The same for the first full run.</summary>
    public double FirstWiderBits { get; init; }

    /// <summary>Two classes closer than this are compared by summed probability.</summary>
    public double TallyBelow { get; init; }

    /// <summary>The effort for a problem of this size.</summary>
    public Effort For(PreparedProblem problem)
    {
        if (problem.IsTiny)
            return this with { TakesShortcuts = false, Reach = double.MaxValue, TallyBelow = Accurate.TallyBelow };

        // BP misjudges a long chain of errors by more than a short one, and most large shots hold some small surprise.
        return problem.IsLarge && TakesShortcuts
            ? this with { FirstWiderBits = 1.5, Certainty = Certainty - 2 }
            : this;
    }

    public static short Widen(short cut, double bits) =>
        (short)Math.Min(cut + bits * QuantizedGraph.Bit, short.MaxValue);

    /// <summary>
    /// How safe an answer is: its gap, up to the largest that counts, less 1.5 for each bit of surprise. That is the
    /// strongest belief against a column that had to be chosen; it tells that BP misled the reduction.
    /// </summary>
    private double Margin(Verdict verdict, int surprise) =>
        Math.Min(verdict.GapInNats, LargestGap) - 1.5 * surprise / QuantizedGraph.Bit;

    /// <summary>How many runs in a row must find nothing lighter before a shot is settled.</summary>
    public int Patience(Verdict verdict, int surprise) =>
        Math.Clamp((int)Math.Ceiling((Certainty - Margin(verdict, surprise)) / DoubtPerRun), 0, MostPatience);
}

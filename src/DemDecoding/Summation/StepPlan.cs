namespace DemDecoding.Summation;

/// <summary>
/// A step of a sum for each column, with what it does to a state and to its cost. A check is open from its first step
/// to its last, and holds a bit of the states meanwhile. Its look-ahead is the cost, by BP's messages, that the steps
/// still to come flip it.
/// </summary>
internal sealed class StepPlan
{
    /// <summary>The checks that share a word of a state.</summary>
    public const int WordBits = 16;

    private readonly IntList freeBits = new();
    private Step[] steps = [];
    private Touch[] touches = [];
    private Check[] checks = [];

    public int Count { get; private set; }

    public ReadOnlySpan<Step> Steps => steps.AsSpan(0, Count);

    public ReadOnlySpan<Touch> Touches => touches;

    /// <summary>The most checks that are open at once.</summary>
    public int BitCount { get; private set; }

    public int WordCount => (BitCount + WordBits - 1) / WordBits;

    /// <summary>Makes the plan, from the last step to the first. The trust is a factor on the look-ahead.</summary>
    public void Make(ReducedSystem system, ReadOnlySpan<int> order, ReducedBeliefs beliefs, double trust)
    {
        int end = Reset(system, order), scale = (int)(256 * trust);
        ReadOnlySpan<int> edges = system.Checks.Items.Span;
        var (states, list) = (checks, touches);
        for (int step = order.Length - 1; step >= 0; step--)
        {
            int column = order[step], first = system.Checks.Start(column), last = system.Checks.Start(column + 1);
            int start = end - (last - first), closing = start, rest = end, toll = Cost.Of(system.Weights[column]);
            ulong key = 0;
            for (int edge = first; edge < last; edge++)
            {
                ref var check = ref states[edges[edge]];
                int message = Cost.Of(beliefs.ToCheck(column, edge)), after = check.Ahead * scale >> 8;
                bool closes = check.Bit < 0;
                if (closes)
                    Open(ref check);
                check.Ahead = closes ? message : Cost.Either(check.Ahead, message);
                int before = check.Ahead * scale >> 8;
                list[closes ? closing++ : --rest] = new Touch(check.Bit, after - before, -after - before);
                (toll, key) = (toll + after, key ^ check.Key);
            }

            steps[step] = new Step(start, closing, end, Math.Clamp(toll, -Cost.Largest, Cost.Largest), key);
            foreach (int check in edges[first..last])
            {
                if (--states[check].StepsLeft == 0)
                    freeBits.Add(states[check].Bit);
            }

            end = start;
        }
    }

    private int Reset(ReducedSystem system, ReadOnlySpan<int> order)
    {
        (Count, BitCount) = (order.Length, 0);
        freeBits.Clear();
        Scratch.Reserve(ref steps, order.Length);
        Scratch.Reserve(ref touches, system.Checks.Items.Count);
        Scratch.Reserve(ref checks, system.CheckCount);
        checks.AsSpan(0, system.CheckCount).Fill(new Check { Bit = -1 });
        int count = 0;
        foreach (int column in order)
        {
            foreach (int check in system.Checks[column])
                checks[check].StepsLeft++;
            count += system.Checks[column].Length;
        }

        return count;
    }

    /// <summary>The keys of the first word's bits begin with that bit, so that few open checks never collide.</summary>
    private void Open(ref Check check)
    {
        int bit = check.Bit = freeBits.Count > 0 ? freeBits.Pop() : BitCount++;
        check.Key = bit < WordBits ? Hash.Of((ulong)bit) << WordBits | 1UL << bit : Hash.Of((ulong)bit);
    }

    private struct Check
    {
        public ulong Key;
        public int Bit, Ahead, StepsLeft;
    }
}

/// <summary>One column's turn.</summary>
/// <param name="Start">Its first <see cref="Touch"/>.</param>
/// <param name="Closed">The end of those whose checks no later step touches. They come first.</param>
/// <param name="End">The end of them all.</param>
/// <param name="Toll">What toggling the column costs a state that has none of its checks violated.</param>
/// <param name="Key">What toggling it does to the key of a state.</param>
internal readonly record struct Step(int Start, int Closed, int End, int Toll, ulong Key);

/// <summary>
/// What a step does at one check. Each field but the word holds a 16-bit value twice, ready to fill a vector.
/// </summary>
internal readonly struct Touch(int bit, int ifLeft, int ifToggled)
{
    /// <summary>Where a state holds the check.</summary>
    public readonly int Word = bit / StepPlan.WordBits, Mask = Twice(1 << bit % StepPlan.WordBits);

    /// <summary>What a state that violates the check pays beyond one that does not.</summary>
    public readonly int IfLeft = Twice(ifLeft), IfToggled = Twice(ifToggled);

    private static int Twice(int value) => (ushort)value * 0x10001;
}

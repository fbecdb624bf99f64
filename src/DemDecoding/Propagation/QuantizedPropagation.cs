using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding.Propagation;

/// <summary>Belief propagation with memory (BP2) in 16-bit integers, one shot in each vector lane.</summary>
internal abstract class QuantizedPropagation
{
    public abstract int LaneCount { get; }

    /// <summary>The lanes loaded since the last run.</summary>
    public int Loaded { get; protected set; }

    public static QuantizedPropagation Create(
        QuantizedGraph graph, DecoderOptions options, int vectorBits) => vectorBits switch
        {
            512 => new QuantizedPropagation<ShortLanes512>(graph, options),
            256 => new QuantizedPropagation<ShortLanes256>(graph, options),
            _ => new QuantizedPropagation<ShortLanes128>(graph, options),
        };

    /// <summary>Gives the next free lane its shot.</summary>
    /// <param name="syndrome">The violated checks.</param>
    /// <param name="pattern">Which fixed pattern of noise to add to the priors.</param>
    /// <param name="noise">The most that this noise changes a prior.</param>
    public abstract void Load(ReadOnlySpan<int> syndrome, int pattern = 0, short noise = 0);

    /// <summary>
    /// Runs all the iterations on the loaded lanes, lists the columns below the cut, and frees the lanes.
    /// </summary>
    public abstract void Run(short cut, CancellationToken cancellation);

    /// <summary>A lane's beliefs after the last run.</summary>
    public abstract Posteriors Lane(int lane);
}

/// <remarks>
/// Unchecked. The graph's indices are below its column count and its degrees at most its largest, and those two size
/// the buffers. <see cref="CheckRule{T}"/> has the arithmetic.
/// </remarks>
internal sealed unsafe class QuantizedPropagation<T>(QuantizedGraph graph, DecoderOptions options)
    : QuantizedPropagation
    where T : unmanaged, IShortLanes<T>
{
    private readonly AlignedBuffer<T> posteriors = new(graph.Priors.Length);
    private readonly AlignedBuffer<T>? previous = options.Schedule == Schedule.Parallel
        ? new(graph.Priors.Length)
        : null;
    private readonly AlignedBuffer<T> messages = new(graph.Rows.NonzeroCount);
    private readonly AlignedBuffer<T> violated = new(graph.Rows.ColumnCount);
    private readonly AlignedBuffer<T> incoming = new(2 * graph.LargestDegree);
    private readonly BeliefList[] unreliable = BeliefList.Several(T.Count);
    private readonly short[] seeds = new short[T.Count];
    private readonly short[] noises = new short[T.Count];
    private short lastCut;

    public override int LaneCount => T.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Load(ReadOnlySpan<int> syndrome, int pattern, short noise)
    {
        int lane = Loaded++;
        (seeds[lane], noises[lane]) = ((short)(Hash.Of((ulong)pattern) | 1), noise);
        foreach (int check in syndrome)
            ((short*)(violated.Start + check))[lane] = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(short cut, CancellationToken cancellation)
    {
        StartFromPriors();
        for (int iteration = 0; iteration < options.Iterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (previous is not null)
            {
                new Span<T>(posteriors.Start, graph.Priors.Length).CopyTo(
                    new Span<T>(previous.Start, graph.Priors.Length));
            }
            Sweep(iteration);
        }

        lastCut = cut;
        ListUnreliable();
        for (int check = 0; check < graph.Rows.ColumnCount; check++)
            violated.Start[check] = default;
        Loaded = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Posteriors Lane(int lane)
    {
        var ratios = new ReadOnlySpan<short>((short*)posteriors.Start + lane, checked(graph.Priors.Length * T.Count));
        return new Posteriors(ratios, stride: T.Count, lastCut, unreliable[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartFromPriors()
    {
        T* posterior = posteriors.Start;
        T seed = Unsafe.As<short, T>(ref seeds[0]), noise = Unsafe.As<short, T>(ref noises[0]);
        short[] priors = graph.Priors, patterns = graph.Patterns;
        for (int column = 0; column < priors.Length; column++)
            posterior[column] = T.Of(priors[column]) + T.Scale(T.Of(patterns[column]) * seed, noise);
    }

    /// <summary>
    /// Updates every check once: it hears from all its variables, then answers each. Odd iterations go backward, which
    /// spreads beliefs both ways and starts on the messages that are still in the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int iteration)
    {
        T* posterior = posteriors.Start, source = (previous ?? posteriors).Start;
        var rule = new CheckRule<T>(options.Alpha);
        int[] starts = graph.Rows.ColumnStarts;
        fixed (int* columns = graph.Rows.RowIndices)
        {
            for (int step = 0, checks = starts.Length - 1; step < checks; step++)
            {
                int check = iteration % 2 == 0 ? step : checks - 1 - step;
                int* begin = columns + starts[check], end = columns + starts[check + 1], column = begin;
                T* message = messages.Start + starts[check], heard = incoming.Start;
                T parity = violated.Start[check], evenSums = default, oddSums = default;
                for (; column < end; column++, message++, heard += 2)
                {
                    if (iteration == 0)
                        *message = default;
                    T belief = source[*column] - *message, doubt = rule.Doubt(belief);
                    parity ^= belief;
                    T.Accumulate(ref evenSums, ref oddSums, doubt);
                    heard[0] = belief;
                    heard[1] = doubt;
                }

                // A large model does not fit in the cache, so what the next check needs is fetched during this one.
                nint ahead = (nint)(iteration % 2 == 0 ? end - begin : begin - end);
                if (begin + ahead < columns || end + ahead > columns + starts[^1])
                    ahead = 0;
                while (column > begin)
                {
                    if (Sse.IsSupported)
                    {
                        Sse.Prefetch1(source + column[ahead - 1]);
                        Sse.Prefetch1(message + ahead - 1);
                    }

                    heard -= 2;
                    T answer = rule.Message(T.Without(evenSums, oddSums, heard[1]), parity ^ heard[0]);
                    T* belief = posterior + *--column;
                    *belief += rule.OverAlpha(answer - *--message);
                    *message = answer;
                }
            }
        }
    }

    /// <summary>
    /// Reads each posterior once for all lanes, a stretch at a time, and then hands out what it found.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void ListUnreliable()
    {
        const int Stretch = 64;
        foreach (var list in unreliable)
            list.Clear();
        uint loaded = (uint)((1L << Loaded) - 1);
        T* posterior = posteriors.Start;
        T limit = T.Of(lastCut);
        int* found = stackalloc int[Stretch * 32 + 4];
        for (int first = 0, count = graph.Priors.Length; first < count; first += Stretch)
        {
            int* end = found;
            for (int column = first, last = Math.Min(first + Stretch, count); column < last; column++)
                end = AppendOnes(end, T.Below(posterior[column], limit) & loaded, column * T.Count);
            for (int* at = found; at < end; at++)
                unreliable[(uint)*at % (uint)T.Count].Add((int)((uint)*at / (uint)T.Count), ((short*)posterior)[*at]);
        }
    }

    /// <summary>Writes four positions at a time, needed or not, so that the loop's length is easy to predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* AppendOnes(int* target, uint bits, int offset)
    {
        int* end = target + BitOperations.PopCount(bits);
        do
        {
            target[0] = offset + BitOperations.TrailingZeroCount(bits);
            target[1] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            target[2] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            target[3] = offset + BitOperations.TrailingZeroCount(bits &= bits - 1);
            target += 4;
        }
        while ((bits &= bits - 1) != 0);
        return end;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>Belief propagation with memory (BP2) in 16-bit integers, one shot in each vector lane.</summary>
internal abstract class QuantizedPropagation
{
    public abstract int LaneCount { get; }

    public static QuantizedPropagation Create(QuantizedGraph graph, DecoderOptions options, int vectorBits) => vectorBits switch
    {
        512 => new QuantizedPropagation<ShortLanes512>(graph, options),
        256 => new QuantizedPropagation<ShortLanes256>(graph, options),
        _ => new QuantizedPropagation<ShortLanes128>(graph, options),
    };

    /// <summary>Gives a lane its shot for the next run.</summary>
    /// <param name="lane">A lane that has had no shot since the last run.</param>
    /// <param name="syndrome">The violated checks.</param>
    /// <param name="member">Which fixed pattern of noise to add to the priors.</param>
    /// <param name="noise">The most that this noise changes a prior.</param>
    public abstract void Load(int lane, ReadOnlySpan<int> syndrome, int member, short noise);

    public abstract void Run(int iterations, CancellationToken cancellation);

    /// <summary>The log-likelihood ratio of a column after a run; negative when it is believed to have happened.</summary>
    public abstract short Posterior(int lane, int column);

    /// <summary>Lists, for each of the first lanes, the columns whose posterior is below the cut.</summary>
    public abstract void Collect(short cut, ReadOnlySpan<BeliefList> lanes);
}

/// <remarks>
/// Unchecked. The graph's indices are below its column count and its degrees at most its largest, and those two size
/// the buffers. <see cref="CheckRule{T}"/> has the arithmetic.
/// </remarks>
internal sealed unsafe class QuantizedPropagation<T>(QuantizedGraph graph, DecoderOptions options) : QuantizedPropagation
    where T : unmanaged, IShortLanes<T>
{
    private readonly AlignedBuffer<T> posteriors = new(graph.Priors.Length);
    private readonly AlignedBuffer<T>? previous = options.Schedule == Schedule.Parallel ? new(graph.Priors.Length) : null;
    private readonly AlignedBuffer<T> messages = new(graph.Rows.NonzeroCount);
    private readonly AlignedBuffer<T> violated = new(graph.Rows.ColumnCount);
    private readonly AlignedBuffer<T> incoming = new(2 * graph.LargestDegree);
    private T seeds;
    private T noises;

    public override int LaneCount => T.Count;

    public override void Load(int lane, ReadOnlySpan<int> syndrome, int member, short noise)
    {
        var signs = new Span<short>(violated.Start, graph.Rows.ColumnCount * T.Count);
        foreach (int check in syndrome)
            signs[check * T.Count + lane] = -1;
        Unsafe.Add(ref Unsafe.As<T, short>(ref seeds), lane) = (short)(Hash.Of((ulong)member) | 1);
        Unsafe.Add(ref Unsafe.As<T, short>(ref noises), lane) = noise;
    }

    public override void Run(int iterations, CancellationToken cancellation)
    {
        Start();
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (previous is not null)
                new Span<T>(posteriors.Start, graph.Priors.Length).CopyTo(new Span<T>(previous.Start, graph.Priors.Length));
            Sweep(first: iteration == 0, backward: Tuning.Alternate > 0 && iteration % 2 == 1);
        }

        new Span<T>(violated.Start, graph.Rows.ColumnCount).Clear();
    }

    public override short Posterior(int lane, int column) => ((short*)(posteriors.Start + column))[lane];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Collect(short cut, ReadOnlySpan<BeliefList> lanes)
    {
        foreach (var list in lanes)
            list.Clear();
        uint used = (uint)((1L << lanes.Length) - 1);
        T* posterior = posteriors.Start;
        var limit = T.Of(cut);
        for (int column = 0, count = graph.Priors.Length; column < count; column++, posterior++)
        {
            for (uint rest = T.Below(*posterior, limit) & used; rest != 0; rest &= rest - 1)
            {
                int lane = BitOperations.TrailingZeroCount(rest);
                lanes[lane].Add(column, ((short*)posterior)[lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start()
    {
        T* posterior = posteriors.Start;
        T seed = seeds, noise = noises;
        short[] priors = graph.Priors, patterns = graph.Patterns;
        for (int column = 0; column < priors.Length; column++)
            posterior[column] = T.Of(priors[column]) + T.Scale(T.Of(patterns[column]) * seed, noise);
    }

    /// <summary>Updates every check once: it hears from all its variables, then answers each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(bool first, bool backward)
    {
        T* posterior = posteriors.Start, source = (previous ?? posteriors).Start;
        var rule = new CheckRule<T>(options.Alpha);
        int[] starts = graph.Rows.ColumnStarts;
        fixed (int* allColumns = graph.Rows.RowIndices)
        {
            for (int step = 0, checks = starts.Length - 1; step < checks; step++)
            {
                int check = backward ? checks - 1 - step : step;
                int* begin = allColumns + starts[check], end = allColumns + starts[check + 1];
                T* message = messages.Start + starts[check], heard = incoming.Start;
                T parity = violated.Start[check], evenSums = default, oddSums = default;
                for (int* column = begin; column < end; column++, message++, heard += 2)
                {
                    if (first)
                        *message = default;
                    T belief = source[*column] - *message, doubt = rule.Doubt(belief);
                    parity ^= belief;
                    T.Accumulate(ref evenSums, ref oddSums, doubt);
                    heard[0] = belief;
                    heard[1] = doubt;
                }

                for (int* column = end - 1; column >= begin; column--)
                {
                    heard -= 2;
                    T answer = rule.Message(T.Without(evenSums, oddSums, heard[1]), parity ^ heard[0]);
                    posterior[*column] += rule.OverAlpha(answer - *--message);
                    *message = answer;
                }
            }
        }
    }
}

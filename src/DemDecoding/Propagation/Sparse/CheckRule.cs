using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DemDecoding.Propagation;

/// <summary>
/// The sum-product rule at a check, eight columns at a time, without tables, division or transcendental functions.
/// </summary>
/// <remarks>
/// A belief of <c>a</c> bits has the risk atanh(2^-a). Risks add up at a check, and the message to a column is the
/// belief whose risk is the sum of the others'. The logarithm of a risk is nearly -a, with a knee below which it
/// rises twice as fast. That logarithm plus a bias is also the top of the risk as a float (Mitchell's approximation),
/// so both exp2 and log2 are free. Every processor gives the same bits.
/// <para>Unchecked: the columns of the rows index the beliefs, and there is a message for each edge.</para>
/// </remarks>
internal sealed unsafe class CheckRule
{
    /// <summary>The unity is the number 1 as a factor of messages.</summary>
    public const int Lanes = 8, LargestMessage = 31 * Weight.Bit, Unity = 1 << UnityShift;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int UnityShift = 10, Knee = 920;

    /// <summary>The logarithm of the least risk, 2^-63, which keeps every float normal.</summary>
    private const int LeastRisk = 64 * Weight.Bit;

    /// <summary>The belief of the padding. Messages wear it away, so it is renewed after this many checks.</summary>
    private const int Absent = 1 << 28, Renewal = 256;

    /// <summary>A crossing is a vector of edges: its index times 256, and a bit for each newly active lane.</summary>
    private int[] heard = [], crossings = [], activated = [];

    /// <summary>Has each check of a sweep hear all its columns, and answer each.</summary>
    /// <param name="rows">The checks.</param>
    /// <param name="messages">Their last message on each edge.</param>
    /// <param name="source">The beliefs to hear. The last eight are those of the padding.</param>
    /// <param name="target">The beliefs to change. They are the same in the layered schedule.</param>
    /// <param name="sweep">Which checks, and how.</param>
    /// <param name="unsatisfied">Gains those that the hard decision did not satisfy when their turn came.</param>
    /// <returns>The columns that have become active, some more than once.</returns>
    [MethodImpl(Kernel.Options)]
    public ReadOnlySpan<int> Run(
        PaddedRows rows, int[] messages, Span<int> source, Span<int> target, in Sweep sweep, ref int unsatisfied)
    {
        int edgeCount = rows.Starts[sweep.End] - rows.Starts[sweep.Start], step = sweep.IsBackward ? -1 : 1;
        Scratch.Reserve(ref heard, 2 * edgeCount);
        Scratch.Reserve(ref crossings, edgeCount / Lanes + 1);
        fixed (int* columns = rows.Columns, sent = messages, from = source, to = target)
        fixed (int* starts = rows.Starts, scratch = heard, first = crossings)
        {
            Vector256<int> gain = Vector256.Create(sweep.Gain), limit = Vector256.Create(sweep.Active);
            int* last = first;
            int row = step < 0 ? sweep.End - 1 : sweep.Start;
            for (int turn = 0; turn < sweep.End - sweep.Start; turn++, row += step)
            {
                if (turn % Renewal == 0)
                    ((Vector256<int>*)(from + source.Length))[-1] = Vector256.Create(Absent);
                nint edge = starts[row], end = starts[row + 1];
                var (sum, parity, decided) = Hear(from, columns + edge, sent + edge, end - edge, scratch);
                unsatisfied += (decided ^ row - sweep.Fired) >>> 31;
                var sign = Vector256.Create(parity ^ row - sweep.Fired);
                var listed = Vector256.Create(row - sweep.Watched >> 31);
                for (var own = (Vector256<int>*)scratch; edge < end; edge += Lanes, own += 2)
                {
                    Vector256<int> before = Vector256.Load(sent + edge), belief = own[0];
                    var message = Message(sum - own[1].AsSingle(), sign ^ belief - before);
                    var change = (message - before) * gain >> UnityShift;
                    message.Store(sent + edge);
                    own[0] = (to == from ? belief : Gather(to, columns + edge)) + change;
                    Scatter(to, columns + edge, (int*)own);

                    uint lanes = (belief - limit + change & ~(belief - limit & listed)).ExtractMostSignificantBits();
                    *last = (int)edge * (256 / Lanes) | (int)lanes;
                    last += 0 - lanes >> 31;
                }
            }

            Vector256.Create(Absent).CopyTo(target[^Lanes..]);
            return Activated(crossings.AsSpan(0, (int)(last - first)), columns);
        }
    }

    /// <summary>Notes a row's beliefs and risks. The parities are those of what it hears, and of the beliefs.</summary>
    [MethodImpl(Inline)]
    private static (Vector256<float> Risk, int Parity, int Decided) Hear(
        int* beliefs, int* columns, int* messages, nint length, int* heard)
    {
        Vector256<float> sum = default;
        Vector256<int> parity = default, decided = default;
        for (nint edge = 0; edge < length; edge += Lanes)
        {
            var belief = Gather(beliefs, columns + edge);
            var incoming = belief - Vector256.Load(messages + edge);
            var risk = Risk(incoming);
            (sum, parity, decided) = (sum + risk, parity ^ incoming, decided ^ belief);
            belief.Store(heard + 2 * edge);
            risk.AsInt32().Store(heard + 2 * edge + Lanes);
        }

        return (Total(sum), Sign(parity), Sign(decided));
    }

    private Span<int> Activated(ReadOnlySpan<int> entries, int* columns)
    {
        Scratch.Reserve(ref activated, entries.Length * Lanes);
        var (list, count) = (activated, 0);
        foreach (int entry in entries)
        {
            for (int lanes = entry & 255; lanes != 0; lanes &= lanes - 1)
                list[count++] = columns[(entry >>> 8) * Lanes + BitOperations.TrailingZeroCount(lanes)];
        }

        return list.AsSpan(0, count);
    }

    [MethodImpl(Inline)]
    private static Vector256<int> Gather(int* values, int* at) => Vector256.Create(
        values[(uint)at[0]], values[(uint)at[1]], values[(uint)at[2]], values[(uint)at[3]],
        values[(uint)at[4]], values[(uint)at[5]], values[(uint)at[6]], values[(uint)at[7]]);

    [MethodImpl(Inline)]
    private static void Scatter(int* values, int* at, int* given)
    {
        (values[(uint)at[0]], values[(uint)at[1]]) = (given[0], given[1]);
        (values[(uint)at[2]], values[(uint)at[3]]) = (given[2], given[3]);
        (values[(uint)at[4]], values[(uint)at[5]]) = (given[4], given[5]);
        (values[(uint)at[6]], values[(uint)at[7]]) = (given[6], given[7]);
    }

    [MethodImpl(Inline)]
    private static Vector256<float> Risk(Vector256<int> belief)
    {
        var size = Vector256.Abs(belief);
        var log = Vector256.Create(Weight.FloatOne) - size;
        log = Vector256.Max(log + (Vector256.Create(Knee) - size), Vector256.Max(log, Vector256.Create(LeastRisk)));
        return (log << Weight.FloatShift).AsSingle();
    }

    /// <summary>The belief with this risk, negative where <paramref name="sign"/> is.</summary>
    [MethodImpl(Inline)]
    private static Vector256<int> Message(Vector256<float> risk, Vector256<int> sign)
    {
        var size = Vector256.Create(Weight.FloatOne) - (risk.AsInt32() >> Weight.FloatShift);
        size = Vector256.Max(Vector256.Max(size, Vector256<int>.Zero), size + Vector256.Create(Knee) >> 1);
        var negative = sign >> 31;
        return (Vector256.Min(size, Vector256.Create(LargestMessage)) ^ negative) - negative;
    }

    /// <summary>Negative if an odd number of lanes are.</summary>
    private static int Sign(Vector256<int> lanes) => BitOperations.PopCount(lanes.ExtractMostSignificantBits()) << 31;

    /// <summary>The sum of all lanes, in every lane, added in a fixed order.</summary>
    [MethodImpl(Inline)]
    private static Vector256<float> Total(Vector256<float> terms)
    {
        var half = terms.GetLower() + terms.GetUpper();
        half += Vector128.Shuffle(half, Vector128.Create(2, 3, 0, 1));
        half += Vector128.Shuffle(half, Vector128.Create(1, 0, 3, 2));
        return Vector256.Create(half, half);
    }
}

/// <summary>One turn for each of some rows.</summary>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="IsBackward">Whether the last goes first.</param>
/// <param name="Gain">The factor on a message that enters a belief.</param>
/// <param name="Fired">The rows before this are violated.</param>
/// <param name="Watched">The rows before this have already listed the columns that were active.</param>
/// <param name="Active">The belief below which a column is active.</param>
internal readonly record struct Sweep(
    int Start, int End, bool IsBackward, int Gain, int Fired = 0, int Watched = 0, int Active = Sweep.Never)
{
    public const int Never = -1 << 28;
}

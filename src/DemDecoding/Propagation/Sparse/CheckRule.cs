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
/// <para>Unchecked: a row is a positive whole number of vectors, and its columns index the beliefs.</para>
/// </remarks>
internal unsafe struct CheckRule
{
    public const int Lanes = 8;

    public const int LargestMessage = 31 * Weight.Bit;

    /// <summary>
    /// The belief of a row's padding. Messages wear it away, so it is renewed after this many checks.
    /// </summary>
    public const int Absent = 1 << 28, Renewal = 256;

    /// <summary>The number 1 as a factor of messages.</summary>
    public const int Unity = 1 << UnityShift;

    /// <summary>The beliefs to hear, and those to change. They are the same in the layered schedule.</summary>
    public int* Source, Beliefs;

    /// <summary>For each edge, its column and the check's last message to it.</summary>
    public int* Columns, Messages;

    /// <summary>Room for two words for each edge of a row.</summary>
    public int* Heard;

    /// <summary>
    /// The end of the list of columns that have become active. An entry is the index of a vector of edges, times
    /// 256, plus a bit for each such lane.
    /// </summary>
    public int* Found;

    public int OverAlpha, Active;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int UnityShift = 10;
    private const int Knee = 920;

    /// <summary>The logarithm of the least risk, 2^-63, which keeps every float normal.</summary>
    private const int LeastRisk = 64 * Weight.Bit;

    /// <summary>Hears all the columns of a check, and answers each.</summary>
    /// <param name="begin">The check's first edge.</param>
    /// <param name="end">The next check's.</param>
    /// <param name="fired">Negative if the check is violated.</param>
    /// <param name="watched">-1 if its columns that were active already have been listed, or else 0.</param>
    /// <returns>1 if the hard decision that it heard does not satisfy it, or else 0.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public int Update(nint begin, nint end, int fired, int watched)
    {
        Vector256<float> sum = default;
        Vector256<int> parity = default, decided = default;
        int* columns = Columns, messages = Messages, beliefs = Source, heard = Heard;
        nint edge = begin;
        do
        {
            var belief = Gather(beliefs, columns + edge);
            var incoming = belief - Vector256.Load(messages + edge);
            var risk = Risk(incoming);
            (sum, parity, decided) = (sum + risk, parity ^ incoming, decided ^ belief);
            belief.Store(heard);
            risk.AsInt32().Store(heard + Lanes);
            heard += 2 * Lanes;
        }
        while ((edge += Lanes) < end);

        (sum, parity) = (Total(sum), Vector256.Create(Sign(parity) ^ fired));
        Vector256<int> overAlpha = Vector256.Create(OverAlpha), limit = Vector256.Create(Active);
        var listed = Vector256.Create(watched);
        int* found = Found;
        beliefs = Beliefs;
        heard = Heard;
        edge = begin;
        do
        {
            Vector256<int> sent = Vector256.Load(messages + edge), belief = Vector256.Load(heard);
            var message = Message(sum - Vector256.Load(heard + Lanes).AsSingle(), parity ^ belief - sent);
            var change = (message - sent) * overAlpha >> UnityShift;
            message.Store(messages + edge);
            ((beliefs == Source ? belief : Gather(beliefs, columns + edge)) + change).Store(heard);
            Scatter(beliefs, columns + edge, heard);

            int lanes = (int)(belief - limit + change & ~(belief - limit & listed)).ExtractMostSignificantBits();
            *found = (int)edge * (256 / Lanes) | lanes;
            found += (uint)-lanes >> 31;
            heard += 2 * Lanes;
        }
        while ((edge += Lanes) < end);

        Found = found;
        return (Sign(decided) ^ fired) >>> 31;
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
    [MethodImpl(Inline)]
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

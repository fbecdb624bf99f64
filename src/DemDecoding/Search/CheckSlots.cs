using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Search;

/// <summary>Numbers the checks of a reduced system in the order in which it touches them.</summary>
internal sealed class CheckSlots(PackedColumns matrix)
{
    private readonly int[] firstTouch = new int[matrix.CheckCount + 1];
    private readonly int[] checkIn = new int[matrix.CheckCount + 1];

    public int Count { get; private set; }

    /// <summary>The slot of each check that is touched, and -1 for the padding.</summary>
    public int[] Slots { get; } = new int[matrix.CheckCount + 1];

    public int CheckIn(int slot) => checkIn[slot];

    /// <remarks>No pass reads what it writes or branches on what it reads, so none of them waits.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Assign(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome)
    {
        int[] first = firstTouch, checks = checkIn, slots = Slots;
        bool wide = matrix.HasHyperedges;
        foreach (int check in syndrome)
            first[check] = quads.Length;
        for (int at = quads.Length - 1; at >= 0; at--)
        {
            ref readonly var quad = ref quads[at];
            first[quad.A] = first[quad.B] = at;
            if (wide)
                first[quad.C] = first[quad.D] = at;
        }

        first[^1] = slots[^1] = -1;
        int count = 0;
        for (int at = 0; at < quads.Length; at++)
        {
            ref readonly var quad = ref quads[at];
            count += first[checks[count] = quad.A] == at ? 1 : 0;
            count += first[checks[count] = quad.B] == at ? 1 : 0;
            if (!wide)
                continue;
            count += first[checks[count] = quad.C] == at ? 1 : 0;
            count += first[checks[count] = quad.D] == at ? 1 : 0;
        }

        foreach (int check in syndrome)
            count += first[checks[count] = check] == quads.Length ? 1 : 0;
        for (int slot = 0; slot < count; slot++)
            slots[checks[slot]] = slot;
        Count = count;
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>Splits columns and violated checks into clusters that share no check, keeping their order.</summary>
/// <remarks>It reads only the records that it is given, which lie together however large the problem is.</remarks>
internal sealed class Clusters(int checkCount)
{
    private readonly DisjointSets sets = new(checkCount + 1);
    private readonly Marks numbered = new(checkCount);
    private readonly int[] numbers = new int[checkCount];
    private readonly IntList kept = new(), labels = new(), checks = new();
    private readonly IntLists places = new();
    private Quad[] members = [];

    public int Count { get; private set; }

    public IntLists Syndromes { get; } = new();

    /// <param name="quads">The columns, likeliest first.</param>
    /// <param name="syndrome">The violated checks.</param>
    /// <param name="capacity">A column is left out if it would join two clusters of this many checks each.</param>
    [MethodImpl(Kernel.Options)]
    public void Split(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome = default, int capacity = int.MaxValue)
    {
        foreach (int check in syndrome)
            sets.Reset(check);
        foreach (ref readonly var quad in quads)
        {
            sets.Reset(quad.A);
            sets.Reset(quad.B);
            sets.Reset(quad.C);
            sets.Reset(quad.D);
        }

        Join(quads, capacity);
        numbered.Clear();
        labels.Clear();
        Count = 0;
        foreach (int place in kept)
            Label(quads[place].A);
        foreach (int check in syndrome)
            Label(check);
        places.Group(kept.Span, labels.Span[..kept.Count], Count);
        Syndromes.Group(syndrome, labels.Span[kept.Count..], Count);
    }

    /// <summary>One cluster of the records that were split. The next call overwrites it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Quad> Members(ReadOnlySpan<Quad> quads, int cluster)
    {
        Scratch.Reserve(ref members, places[cluster].Length);
        int count = 0;
        foreach (int place in places[cluster])
            members[count++] = quads[place];
        return members.AsSpan(0, count);
    }

    [MethodImpl(Kernel.Options)]
    private void Join(ReadOnlySpan<Quad> quads, int capacity)
    {
        kept.Clear();
        checks.Clear();
        for (int first = 0, last = 0; last < quads.Length; last++)
        {
            ref readonly var quad = ref quads[last];
            var room = checks.Extend(4);
            (room[0], room[1], room[2], room[3]) = (quad.A, quad.B, quad.C, quad.D);
            if (!quad.IsLast)
                continue;

            checks.Truncate(checks.Count - Pads(quad.B) - Pads(quad.C) - Pads(quad.D));
            for (bool joins = sets.TryJoin(checks.Span, capacity); first <= last; first++)
            {
                if (joins)
                    kept.Add(first);
            }

            checks.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pads(int check) => check == checkCount ? 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Label(int check)
    {
        int root = sets.Find(check);
        if (numbered.Add(root))
            numbers[root] = Count++;
        labels.Add(numbers[root]);
    }
}

using System.Runtime.CompilerServices;
using DemDecoding.Search;

namespace DemDecoding.Reduction;

/// <summary>Splits columns and violated checks into clusters that share no check, keeping their order.</summary>
/// <remarks>
/// A union-find forest over the checks. It is kept as columns are added, so a cluster can grow cheaply.
/// </remarks>
internal sealed class Clusters
{
    private readonly PackedColumns matrix;
    private readonly int[] parents;
    private readonly int[] clusterOf;
    private readonly Marks numbered;
    private readonly IntList joined = new();
    private readonly IntList anchors = new();
    private readonly Groups columnGroups = new();
    private readonly Groups syndromeGroups = new();
    private Quad[] gathered = [];

    public Clusters(PackedColumns matrix)
    {
        this.matrix = matrix;
        numbered = new Marks(matrix.CheckCount);
        clusterOf = new int[matrix.CheckCount];
        parents = new int[matrix.CheckCount + 1];
        for (int check = 0; check < parents.Length; check++)
            parents[check] = check;
    }

    public int Count { get; private set; }

    public ReadOnlySpan<int> Columns(int cluster) => columnGroups[cluster];

    public ReadOnlySpan<int> Syndrome(int cluster) => syndromeGroups[cluster];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (int check in joined)
            parents[check] = check;
        joined.Clear();
        anchors.Clear();
    }

    /// <summary>
    /// Groups the columns, which must start with those of any earlier call since <see cref="Clear"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        int[] forest = parents;
        int root = -1;
        foreach (ref readonly var quad in matrix.Gather(columns[anchors.Count..], ref gathered))
        {
            // The padding is made to hang from the column's own root, so that it needs no test.
            forest[^1] = root = root < 0 ? Root(forest, quad.A) : root;
            int a = Root(forest, quad.A), b = Root(forest, quad.B), c = Root(forest, quad.C), d = Root(forest, quad.D);
            if ((a ^ root | b ^ root | c ^ root | d ^ root) != 0)
            {
                int least = Least(Least(Least(a, b), Least(c, d)), root);
                forest[root] = forest[a] = forest[b] = forest[c] = forest[d] = least;
                var roots = joined.Extend(5);
                (roots[0], roots[1], roots[2], roots[3], roots[4]) = (root, a, b, c, d);
                root = least;
            }

            if (quad.IsLast)
            {
                anchors.Add(root);
                root = -1;
            }
        }

        numbered.Clear();
        Count = 0;
        Label(syndrome, syndromeGroups.Labels(syndrome.Length));
        Label(anchors.Span, columnGroups.Labels(columns.Length));
        syndromeGroups.Fill(syndrome, Count);
        columnGroups.Fill(columns, Count);
    }

    /// <summary>The lesser of two checks. Math.Min would branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(int left, int right) => right + (left - right & left - right >> 31);

    /// <summary>
    /// Most paths are two steps or fewer, and taking those without a test keeps the loop predictable.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Root(int[] forest, int check)
    {
        int root = forest[forest[check]];
        while (forest[root] != root)
            root = forest[root] = forest[forest[root]];
        return forest[check] = root;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Label(ReadOnlySpan<int> members, Span<int> labels)
    {
        for (int index = 0; index < members.Length; index++)
        {
            int root = Root(parents, members[index]);
            if (numbered.Add(root))
                clusterOf[root] = Count++;
            labels[index] = clusterOf[root];
        }
    }

    /// <summary>A stable counting sort of items by label.</summary>
    private sealed class Groups
    {
        private int[] labels = [];
        private int[] starts = [];
        private int[] items = [];

        public ReadOnlySpan<int> this[int group] => items.AsSpan(starts[group], starts[group + 1] - starts[group]);

        public Span<int> Labels(int count)
        {
            Scratch.Reserve(ref labels, count);
            Scratch.Reserve(ref items, count);
            return labels.AsSpan(0, count);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(ReadOnlySpan<int> source, int groups)
        {
            Scratch.Reserve(ref starts, groups + 2);
            starts.AsSpan(0, groups + 2).Clear();
            foreach (int label in labels.AsSpan(0, source.Length))
                starts[label + 2]++;
            for (int group = 2; group < groups + 2; group++)
                starts[group] += starts[group - 1];
            for (int index = 0; index < source.Length; index++)
                items[starts[labels[index] + 1]++] = source[index];
        }
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding.Reduction;

/// <summary>Splits columns and violated checks into clusters that share no check, keeping their order.</summary>
/// <remarks>A union-find forest over the checks. It is kept as columns are added, so a cluster can grow cheaply.</remarks>
internal sealed class Clusters
{
    private readonly SparseBinaryMatrix checks;
    private readonly int[] parents;
    private readonly int[] clusterOf;
    private readonly Marks numbered;
    private readonly IntList joined = new();
    private readonly IntList anchors = new();
    private readonly Groups columnGroups = new();
    private readonly Groups syndromeGroups = new();

    public Clusters(SparseBinaryMatrix checks)
    {
        this.checks = checks;
        numbered = new Marks(checks.RowCount);
        clusterOf = new int[checks.RowCount];
        parents = new int[checks.RowCount];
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

    /// <summary>Groups the columns, which must start with those of any earlier call since <see cref="Clear"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        int[] forest = parents;
        foreach (int column in columns[anchors.Count..])
        {
            var ends = checks.Column(column);
            int root = Root(forest, ends[0]);
            foreach (int check in ends[1..])
            {
                int other = Root(forest, check);
                if (other == root)
                    continue;
                joined.Add(Math.Max(root, other));
                forest[Math.Max(root, other)] = root = Math.Min(root, other);
            }

            anchors.Add(root);
        }

        numbered.Clear();
        Count = 0;
        Label(syndrome, syndromeGroups.Labels(syndrome.Length));
        Label(anchors.Span, columnGroups.Labels(columns.Length));
        syndromeGroups.Fill(syndrome, Count);
        columnGroups.Fill(columns, Count);
    }

    /// <summary>Most paths are two steps or fewer, and taking those without a test keeps the loop predictable.</summary>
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

using System.Runtime.CompilerServices;

namespace DemDecoding.Reduction;

/// <summary>Splits columns and violated checks into clusters that share no check, keeping their order.</summary>
internal sealed class Clusters(SparseBinaryMatrix checks)
{
    private readonly Marks touched = new(checks.RowCount);
    private readonly IntList touchedChecks = new();
    private readonly int[] parents = new int[checks.RowCount];
    private readonly int[] clusterOf = new int[checks.RowCount];
    private readonly Groups columnGroups = new();
    private readonly Groups syndromeGroups = new();

    public int Count { get; private set; }

    public ReadOnlySpan<int> Columns(int cluster) => columnGroups[cluster];

    public ReadOnlySpan<int> Syndrome(int cluster) => syndromeGroups[cluster];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        touched.Clear();
        touchedChecks.Clear();
        foreach (int check in syndrome)
            Root(check);
        foreach (int column in columns)
        {
            var ends = checks.Column(column);
            int root = Root(ends[0]);
            foreach (int check in ends[1..])
            {
                int other = Root(check);
                parents[Math.Max(root, other)] = root = Math.Min(root, other);
            }
        }

        Count = 0;
        foreach (int check in touchedChecks)
        {
            if (parents[check] == check)
                clusterOf[check] = Count++;
        }

        foreach (int check in touchedChecks)
            clusterOf[check] = clusterOf[Root(check)];

        var labels = columnGroups.Labels(columns.Length);
        for (int index = 0; index < columns.Length; index++)
            labels[index] = clusterOf[checks.Column(columns[index])[0]];
        columnGroups.Fill(columns, Count);

        labels = syndromeGroups.Labels(syndrome.Length);
        for (int index = 0; index < syndrome.Length; index++)
            labels[index] = clusterOf[syndrome[index]];
        syndromeGroups.Fill(syndrome, Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int check)
    {
        if (touched.Add(check))
        {
            touchedChecks.Add(check);
            return parents[check] = check;
        }

        int root = parents[check];
        while (parents[root] != root)
            root = parents[root] = parents[parents[root]];
        return parents[check] = root;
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

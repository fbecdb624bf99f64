namespace DemDecoding.Distances;

/// <summary>
/// The short logical errors among a sector's edges, the errors of at most two detectors. With the boundary as one more
/// node they are cycles, and a breadth-first search finds the shortest through a node.
/// </summary>
internal sealed class GraphCycles(Sector sector)
{
    private readonly int boundary = sector.Checks.RowCount;

    /// <summary>Whether every error is an edge, so that the shortest cycle gives the distance.</summary>
    public bool IsWholeSector => Enumerable.Range(0, sector.Flips.Length).All(IsEdge);

    /// <summary>Cycles of fewer errors than a limit, which may fall meanwhile. The shortest is among them.</summary>
    public IEnumerable<int[]> ShorterThan(Func<int> limit, CancellationToken stop)
    {
        int[] edges = [.. Enumerable.Range(0, sector.Flips.Length).Where(IsEdge)];
        int[] toBoundary = Array.FindAll(edges, edge => Ends(edge).Second == boundary);
        int[][] adjacent = [.. Enumerable.Range(0, boundary)
            .Select(node => Array.FindAll(sector.AtDetector.Column(node).ToArray(), IsEdge)), toBoundary];
        var tree = new Branch[boundary + 1];
        var isDone = new bool[boundary + 1];

        // A logical cycle has an edge that flips an observable. The boundary goes first, as it is next to so much.
        foreach (int root in edges.Where(edge => sector.Flips[edge] != 0).Select(edge => Ends(edge).First)
            .Prepend(boundary).Distinct().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            if (Through(root, limit(), adjacent, tree, isDone) is { } cycle)
                yield return cycle;
            isDone[root] = true;
        }
    }

    private bool IsEdge(int error) => sector.Checks.Column(error).Length <= 2;

    private (int First, int Second) Ends(int edge) => sector.Checks.Column(edge) switch
    {
        [var first, var second] => (first, second),
        [var only] => (only, boundary),
        _ => (boundary, boundary),
    };

    private int Across(int edge, int node) => Ends(edge) is var (first, second) && first == node ? second : first;

    private int[]? Through(int root, int limit, int[][] adjacent, Branch[] tree, bool[] isDone)
    {
        int[]? shortest = null;
        Queue<int> frontier = new([root]);
        tree[root] = new Branch(root, Edge: -1, Depth: 0, Flips: 0);
        while (frontier.TryDequeue(out int node) && 2 * tree[node].Depth + 1 < limit)
        {
            foreach (int edge in adjacent[node])
            {
                int next = Across(edge, node), depth = tree[node].Depth + 1;
                ulong flips = tree[node].Flips ^ sector.Flips[edge];
                if (isDone[next])
                    continue;
                if (tree[next]?.Root != root)
                {
                    tree[next] = new Branch(root, edge, depth, flips);
                    frontier.Enqueue(next);
                }
                else if (flips != tree[next].Flips && depth + tree[next].Depth < limit)
                {
                    HashSet<int> cycle = [edge, .. PathFrom(node)];
                    cycle.SymmetricExceptWith(PathFrom(next));
                    (shortest, limit) = ([.. cycle], cycle.Count);
                }
            }
        }

        return shortest;

        IEnumerable<int> PathFrom(int node)
        {
            for (; node != root; node = Across(tree[node].Edge, node))
                yield return tree[node].Edge;
        }
    }

    /// <summary>How the search from a root reached a node, and the observables that it flipped on the way.</summary>
    private sealed record Branch(int Root, int Edge, int Depth, ulong Flips);
}

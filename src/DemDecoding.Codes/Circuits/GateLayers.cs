namespace DemDecoding.Codes.Circuits;

/// <summary>The layer of each of a round's gates. No check has two gates in one layer. Immutable.</summary>
internal sealed class GateLayers(TannerGraph graph, int[] layers)
{
    public TannerGraph Graph => graph;

    public int Depth { get; } = layers.DefaultIfEmpty(-1).Max() + 1;

    public int this[int gate] => layers[gate];

    /// <summary>All X checks and then all Z checks, each gate as early as it fits. This is always valid.</summary>
    public static GateLayers OneBasisAfterTheOther(TannerGraph graph)
    {
        int[] layers = [.. graph.Gates.Select(_ => -1)];
        foreach (var basis in (MemoryBasis[])[MemoryBasis.X, MemoryBasis.Z])
        {
            int first = layers.DefaultIfEmpty(-1).Max() + 1;
            foreach (int gate in graph.ChecksOf(basis).SelectMany(check => graph.OfCheck[check]))
            {
                var neighbours = graph.OfCheck[graph.Gates[gate].Check].Concat(graph.OfQubit[graph.Gates[gate].Qubit]);
                layers[gate] =
                    Enumerable.InfiniteSequence(first, 1).Except(neighbours.Select(other => layers[other])).First();
            }
        }

        return new GateLayers(graph, layers);
    }

    /// <summary>A check's gates, the earliest first.</summary>
    public int[] OrderOf(int check) => [.. graph.OfCheck[check].OrderBy(gate => layers[gate])];

    /// <summary>The same order on every qubit and ancilla, with each gate as early as that allows.</summary>
    public GateLayers Compacted()
    {
        int[] earliest = new int[layers.Length], checks = new int[graph.CheckCount], qubits = new int[graph.QubitCount];
        foreach (int gate in Enumerable.Range(0, layers.Length).OrderBy(gate => layers[gate]))
        {
            var (check, qubit) = graph.Gates[gate];
            earliest[gate] = Math.Max(checks[check], qubits[qubit]);
            checks[check] = qubits[qubit] = earliest[gate] + 1;
        }

        return new GateLayers(graph, earliest);
    }

    /// <summary>Stretched or squeezed to a depth. Each check keeps its order, but its qubits may then clash.</summary>
    public int[] FittedTo(int depth)
    {
        var fitted = new int[layers.Length];
        for (int check = 0; check < graph.CheckCount; check++)
        {
            int[] order = OrderOf(check);
            for (int place = order.Length - 1, end = depth; place >= 0; place--)
                end = fitted[order[place]] = Math.Min(layers[order[place]] * Math.Max(depth / Depth, 1), end - 1);
        }

        return fitted;
    }
}

using DemDecoding.Distances;

namespace DemDecoding.Codes.Circuits;

/// <summary>
/// What single faults do to a memory in one basis, as the columns of H and L. For a Z memory these are X errors: on a
/// data qubit, on the ancilla of an X check, and on the result of a Z check.
/// </summary>
internal sealed class MemoryErrors(GateLayers layers, MemoryBasis basis)
{
    private readonly TannerGraph graph = layers.Graph;

    private readonly SparseBinaryMatrix logicalsAt =
        SparseBinaryMatrix.FromColumns(layers.Graph.QubitCount, layers.Graph.LogicalsOf(basis)).Transpose();

    private readonly (Hook Hook, int[] Later)[] hooks = [.. Enumerable.Range(0, layers.Graph.CheckCount)
        .Where(check => layers.Graph.BasisOf(check) != basis).SelectMany(check => Hook.Of(layers, check))];

    /// <summary>The same for two circuits that have the same hooks.</summary>
    public ulong HooksKey => hooks.Aggregate(0UL, (sum, hook) => sum ^ Hash.Of(hook.Hook.Key));

    /// <summary>The code's own distance against these errors.</summary>
    public int CodeDistance(DistanceOptions options, CancellationToken cancellation) =>
        Timeless([], options.Seed).Lightest(options, cancellation).Distance;

    /// <summary>
    /// A search that leaves out time: an error on each qubit, and then each hook. A logical error of the circuit is one
    /// here too, so the circuit's distance is at least this one, which depends only on the order within each check.
    /// </summary>
    public LogicalSearch WithHooks(ulong seed) => Timeless(hooks.Select(hook => hook.Later), seed);

    /// <summary>The hooks among some columns of <see cref="WithHooks"/>.</summary>
    public IEnumerable<Hook> HooksOf(int[] columns) =>
        columns.Where(column => column >= graph.QubitCount).Select(column => hooks[column - graph.QubitCount].Hook);

    /// <summary>The distance of the circuit itself.</summary>
    public DistanceBound CircuitDistance(int rounds, DistanceOptions options, CancellationToken cancellation)
    {
        var timeless = WithHooks(options.Seed).Lightest(options, cancellation);
        int checks = graph.CheckCount;
        (int Qubit, int After)[][] spreads =
        [
            .. Enumerable.Range(0, graph.QubitCount).Select(qubit => new[] { (qubit, -1) }),
            .. Enumerable.Range(0, graph.Gates.Length).Select(gate => new[] { After(gate) }),
            .. Enumerable.Range(0, checks).Where(check => graph.BasisOf(check) != basis).Select(layers.OrderOf)
                .SelectMany(order => order.Select((_, start) => Array.ConvertAll(order[start..], After))),
        ];
        List<(IEnumerable<int>, IEnumerable<int>)> faults = [];
        foreach (int round in Enumerable.Range(0, rounds))
        {
            faults.AddRange(spreads.Select(spread => (
                spread.SelectMany(error => Fired(error.Qubit, error.After, round)),
                spread.SelectMany(error => Flipped(error.Qubit)))));
            foreach (int check in graph.ChecksOf(basis))
                faults.Add(([round * checks + check, (round + 1) * checks + check], []));
        }

        return Search((rounds + 1) * checks, faults, options.Seed)
            .Lightest(options, cancellation, proven: timeless.LowerBound);

        (int, int) After(int gate) => (graph.Gates[gate].Qubit, layers[gate]);

        // A check that has already met the qubit sees the error in the next round.
        IEnumerable<int> Fired(int qubit, int after, int round) => Watching(qubit)
            .Select(gate => (layers[gate] > after ? round : round + 1) * checks + graph.Gates[gate].Check);
    }

    private IEnumerable<int> Watching(int qubit) =>
        graph.OfQubit[qubit].Where(gate => graph.BasisOf(graph.Gates[gate].Check) == basis);

    private int[] Flipped(int qubit) => logicalsAt.Column(qubit).ToArray();

    private LogicalSearch Timeless(IEnumerable<int[]> spreads, ulong seed)
    {
        var supports = Enumerable.Range(0, graph.QubitCount).Select(qubit => new[] { qubit })
            .Concat(spreads.Select(gates => Array.ConvertAll(gates, gate => graph.Gates[gate].Qubit)));
        return Search(graph.CheckCount, [.. supports.Select(qubits => (
            qubits.SelectMany(Watching).Select(gate => graph.Gates[gate].Check), qubits.SelectMany(Flipped)))], seed);
    }

    private LogicalSearch Search(
        int detectors, List<(IEnumerable<int> Detectors, IEnumerable<int> Observables)> faults, ulong seed) => new(
        SparseBinaryMatrix.FromColumns(detectors, faults.Select(fault => fault.Detectors)),
        SparseBinaryMatrix.FromColumns(logicalsAt.RowCount, faults.Select(fault => fault.Observables)),
        seed);
}

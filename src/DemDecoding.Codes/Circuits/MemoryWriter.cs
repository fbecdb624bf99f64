namespace DemDecoding.Codes.Circuits;

/// <summary>
/// Writes a memory experiment in Stim's format. A round is a layer of resets, the layers of CNOTs, and a layer of
/// measurements. The data qubits are reset with the first round's ancillas, and measured with the last round's.
/// </summary>
internal sealed class MemoryWriter(GateLayers layers, MemoryBasis basis)
{
    private readonly TannerGraph graph = layers.Graph;

    private IEnumerable<int> Data => Enumerable.Range(0, graph.QubitCount);

    public string Write(int rounds)
    {
        int data = graph.QubitCount, checks = graph.CheckCount;
        string[] later =
        [
            "TICK", .. Round(), "SHIFT_COORDS(0, 1)",
            .. Enumerable.Range(0, checks).Select(check => Detector(check, 0, [check - checks, check - 2 * checks])),
        ];
        string[] lines =
        [
            .. Instruction(Named("R", basis), Data),
            .. Round(),
            .. graph.ChecksOf(basis).Select(check => Detector(check, 0, [check - checks])),
            .. rounds > 1 ? [$"REPEAT {rounds - 1} {{", .. later.Select(line => "    " + line), "}"] : (string[])[],
            .. Instruction(Named("M", basis), Data),
            .. graph.ChecksOf(basis).Select(check => Detector(
                check, 1, [check - checks - data, .. graph.OfCheck[check].Select(at => graph.Gates[at].Qubit - data)])),
            .. graph.LogicalsOf(basis).Select((qubits, index) =>
                $"OBSERVABLE_INCLUDE({index}) {Records(qubits.Select(qubit => qubit - data))}"),
        ];
        return string.Join('\n', lines) + '\n';
    }

    private static string Named(string gate, MemoryBasis basis) => basis == MemoryBasis.X ? gate + "X" : gate;

    private static string[] Instruction(string gate, IEnumerable<int> qubits) =>
        qubits.Any() ? [$"{gate} {string.Join(' ', qubits)}"] : [];

    /// <summary>Offsets are negative, and are written with a plain hyphen in any culture.</summary>
    private static string Records(IEnumerable<int> offsets) =>
        string.Join(' ', offsets.Select(offset => $"rec[-{-offset}]"));

    private static string Detector(int check, int round, int[] offsets) =>
        $"DETECTOR({check}, {round}) {Records(offsets)}";

    private IEnumerable<string> Round()
    {
        var gatesIn = Enumerable.Range(0, graph.Gates.Length).ToLookup(gate => layers[gate], gate => graph.Gates[gate]);
        return
        [
            .. OnAncillas("R"), "TICK",
            .. Enumerable.Range(0, layers.Depth)
                .SelectMany(layer => Instruction("CX", gatesIn[layer].SelectMany(ControlAndTarget)).Append("TICK")),
            .. OnAncillas("M"),
        ];
    }

    private int[] ControlAndTarget((int Check, int Qubit) gate) => graph.BasisOf(gate.Check) == MemoryBasis.X
        ? [Ancilla(gate.Check), gate.Qubit]
        : [gate.Qubit, Ancilla(gate.Check)];

    private IEnumerable<string> OnAncillas(string gate) => new[] { MemoryBasis.X, MemoryBasis.Z }
        .SelectMany(kind => Instruction(Named(gate, kind), graph.ChecksOf(kind).Select(Ancilla)));

    private int Ancilla(int check) => graph.QubitCount + check;
}

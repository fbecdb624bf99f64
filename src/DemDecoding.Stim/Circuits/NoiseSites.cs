using System.Globalization;

namespace DemDecoding.Stim.Circuits;

/// <summary>One use of a noise channel, or one noisy measurement. In a loop it stands for every pass.</summary>
/// <param name="Noise">Its instruction.</param>
/// <param name="Qubits">The qubits of this use.</param>
/// <param name="Gate">The gate that it belongs to, or <c>idle</c>.</param>
internal sealed record NoiseSite(Instruction Noise, int[] Qubits, string Gate);

/// <summary>
/// A circuit with each <see cref="NoiseSite"/> tagged by its number. Stim keeps tags on a model's errors and never
/// merges across them, so that circuit's model says where each error comes from.
/// </summary>
internal sealed class NoiseSites
{
    private readonly List<NoiseSite> sites = [];

    public NoiseSites(string circuit) => TaggedText = CircuitText.Write(Tagged(CircuitText.Parse(circuit)));

    public string TaggedText { get; }

    public IReadOnlyList<NoiseSite> All => sites;

    /// <summary>The site of one of the tagged circuit's errors. A gauge detector's error has none.</summary>
    public NoiseSite? Of(string tag) => tag.Length > 0 ? sites[int.Parse(tag, CultureInfo.InvariantCulture)] : null;

    /// <summary>
    /// A channel belongs to the nearest gate on its qubits in its layer: any before it, or a measurement after it.
    /// </summary>
    private static string GateOf(Instruction noise, int place, IEnumerable<(int Place, string Name)> gates) =>
        noise.Kind != GateKind.Noise ? noise.Name
        : noise.Tag is NoiseModel.Idle or NoiseModel.Waiting ? NoiseModel.Idle
        : gates.Where(gate => gate.Place < place || Gates.Measures(gate.Name))
            .OrderBy(gate => (Math.Abs(gate.Place - place), gate.Place))
            .Select(gate => gate.Name).FirstOrDefault(NoiseModel.Idle);

    private List<Instruction> Tagged(List<Instruction> block)
    {
        int layer = 0;
        int[] layers = [.. block.Select(instruction => instruction.Name is "TICK" or "REPEAT" ? ++layer : layer)];
        var gates = (
            from gate in block.Index()
            where Gates.Acts(gate.Item.Name)
            from qubit in Instruction.QubitsOf(
                gate.Item.Uses.Where(use => !use.Any(Instruction.IsClassical)).SelectMany(use => use))
            select (Where: (layers[gate.Index], qubit), What: (gate.Index, gate.Item.Name)))
            .ToLookup(gate => gate.Where, gate => gate.What);
        return [.. block.SelectMany((instruction, place) => instruction is { IsNoisy: true, Targets.Length: > 0 }
            ? instruction.Uses.Select(use => Site(instruction, use, place))
            : [instruction with { Tag = "", Body = instruction.Body is { } body ? Tagged(body) : null }])];

        Instruction Site(Instruction noise, string[] use, int place)
        {
            int[] qubits = noise.Name == "MPAD" ? [] : Instruction.QubitsOf(use);
            var near = qubits.SelectMany(qubit => gates[(layers[place], qubit)]);
            sites.Add(new NoiseSite(noise, qubits, GateOf(noise, place, near)));
            return noise with { Tag = $"{sites.Count - 1}", Targets = use };
        }
    }
}

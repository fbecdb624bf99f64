using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Stim.Circuits;

/// <summary>
/// Puts noise on a noiseless circuit. A gate's noise follows it, and that of idle qubits ends its layer, which is what
/// lies between two <c>TICK</c>s. The result is what the same rules give with the loops unrolled.
/// </summary>
internal sealed class NoiseWriter
{
    /// <summary>Each loop may be written twice, so the work can double with each level.</summary>
    private const int MostNesting = 16;

    private readonly string name;
    private readonly Dictionary<string, double> strengths;
    private readonly int[] qubits;

    private NoiseWriter(string name, Dictionary<string, double> strengths, int[] qubits) =>
        (this.name, this.strengths, this.qubits) = (name, strengths, qubits);

    /// <param name="text">A circuit that Stim accepts.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="noise">The model.</param>
    /// <param name="p">Its error rate.</param>
    /// <exception cref="InvalidInputException">The circuit has noise, no layers, or a gate with no rule.</exception>
    public static string Apply(string text, string name, NoiseModel noise, double p)
    {
        var circuit = CircuitText.Parse(text);
        var writer = new NoiseWriter(name, noise.At(p), CircuitText.Qubits(circuit));
        List<Instruction> noisy = [];
        var last = writer.Block(circuit, Layer.First, noisy, nesting: 0);
        if (CircuitText.All(circuit).All(instruction => instruction.Name != "TICK"))
        {
            int line = CircuitText.All(circuit).LastOrDefault()?.Line ?? 1;
            throw new InvalidInputException($"{name}, lines 1 to {line}: the circuit has no TICK, so there is no "
                + "telling when a qubit is idle. Put a TICK between its layers.");
        }

        noisy.AddRange(writer.Idling(last with { FollowsTick = false }));
        return CircuitText.Write(noisy);
    }

    /// <summary>Stim joins neighbouring instructions, so one may use a qubit twice, with noise due between.</summary>
    private static IEnumerable<string[][]> Runs(Instruction gate)
    {
        List<string[]> run = [];
        HashSet<int> used = [];
        foreach (string[] use in gate.Uses)
        {
            if (used.Overlaps(Instruction.QubitsOf(use)))
            {
                yield return [.. run];
                (run, used) = ([], []);
            }

            run.Add(use);
            used.UnionWith(Instruction.QubitsOf(use));
        }

        yield return [.. run];
    }

    /// <summary>Adds a block with its noise to a list, and returns the layer that is open at its end.</summary>
    private Layer Block(List<Instruction> block, Layer layer, List<Instruction> noisy, int nesting)
    {
        foreach (var instruction in block)
        {
            if (instruction.IsNoisy)
                throw Refusal(instruction, "the circuit has noise already. Give it without noise, or add none.");
            if (instruction.Kind == GateKind.Other)
                throw Refusal(instruction, $"there is no rule for the noise of {instruction.Name}. Use simpler gates.");
            if (instruction.Body is not null)
            {
                layer = Loop(instruction, layer, noisy, nesting + 1);
            }
            else if (Gates.Acts(instruction.Name))
            {
                layer = Runs(instruction).Aggregate(layer, (open, run) => Gate(instruction, run, open, noisy));
            }
            else if (instruction.Name == "TICK")
            {
                noisy.AddRange([.. Idling(layer), instruction]);
                layer = Layer.Next;
            }
            else
            {
                noisy.Add(instruction);
            }
        }

        return layer;
    }

    /// <summary>
    /// The first pass closes a layer that began before the loop, and each later pass one that began in the pass before.
    /// Where their noise differs, the first pass is written apart.
    /// </summary>
    private Layer Loop(Instruction loop, Layer before, List<Instruction> noisy, int nesting)
    {
        if (nesting > MostNesting)
            throw Refusal(loop, $"noise cannot be put on loops that are nested over {MostNesting} deep.");
        List<Instruction> first = [], later = [];
        var after = Block(loop.Body!, before, first, nesting);
        ulong passes = ulong.Parse(loop.Targets[0], CultureInfo.InvariantCulture);
        if (passes > 1)
            Block(loop.Body!, after, later, nesting);
        noisy.AddRange(passes == 1 || CircuitText.Write(first) == CircuitText.Write(later)
            ? [loop with { Body = first }]
            : [.. first, loop with { Body = later, Targets = [$"{passes - 1}"] }]);
        return after;
    }

    private Layer Gate(Instruction gate, string[][] uses, Layer layer, List<Instruction> noisy)
    {
        // A gate that a record or a sweep bit controls is software.
        int[] busy = Instruction.QubitsOf(uses.Where(use => !use.Any(Instruction.IsClassical)).SelectMany(use => use));
        gate = gate with { Targets = [.. uses.SelectMany(use => use)] };
        noisy.Add(Gates.Measures(gate.Name) && Strength(NoiseModel.Measurement) is { } flip
            ? gate with { Arguments = flip, Tag = gate.Tag.Length > 0 ? gate.Tag : NoiseModel.Measurement }
            : gate);
        noisy.AddRange(gate.Kind switch
        {
            GateKind.OneQubit => Channel("DEPOLARIZE1", NoiseModel.OneQubitGate, busy),
            GateKind.TwoQubit => Channel("DEPOLARIZE2", NoiseModel.TwoQubitGate, busy),
            GateKind.Measurement => Channel("DEPOLARIZE1", NoiseModel.AfterMeasurement, busy.Distinct()),
            _ => Channel(gate.Name.EndsWith('X') ? "Z_ERROR" : "X_ERROR", NoiseModel.Reset, busy),
        });
        bool isSlow = gate.Kind is not (GateKind.OneQubit or GateKind.TwoQubit);
        return layer with { Busy = layer.Busy.Union(busy), Slow = isSlow ? layer.Slow.Union(busy) : layer.Slow };
    }

    /// <summary>What comes before the first <c>TICK</c>, or after the last, is a layer only if it has gates.</summary>
    private Instruction[] Idling(Layer layer) => layer.Busy.IsEmpty && !layer.FollowsTick ? [] :
    [
        .. Channel("DEPOLARIZE1", NoiseModel.Idle, qubits.Except(layer.Busy)),
        .. Channel("DEPOLARIZE1", NoiseModel.Waiting, layer.Slow.IsEmpty ? [] : qubits.Except(layer.Slow)),
    ];

    private Instruction[] Channel(string channel, string source, IEnumerable<int> targets) =>
        Strength(source) is { } strength && targets.Select(qubit => $"{qubit}").ToArray() is [_, ..] written
            ? [new Instruction(channel, source, strength, written)]
            : [];

    private string? Strength(string source) =>
        strengths[source] > 0 ? strengths[source].ToString("G12", CultureInfo.InvariantCulture) : null;

    private InvalidInputException Refusal(Instruction instruction, string cause) => new(
        $"{name}, line {instruction.Line}: {cause} The line: "
        + TextEncodings.Quote(Encoding.UTF8.GetBytes($"{instruction}")));

    /// <summary>A layer so far.</summary>
    /// <param name="Busy">The qubits that it has acted on.</param>
    /// <param name="Slow">Those that it has measured or reset.</param>
    /// <param name="FollowsTick">Whether a <c>TICK</c> began it.</param>
    private sealed record Layer(ImmutableHashSet<int> Busy, ImmutableHashSet<int> Slow, bool FollowsTick)
    {
        public static Layer First { get; } = new([], [], FollowsTick: false);

        public static Layer Next { get; } = new([], [], FollowsTick: true);
    }
}

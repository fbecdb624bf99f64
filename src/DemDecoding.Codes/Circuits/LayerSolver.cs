using DemDecoding.Distances;
using DemDecoding.Models;

namespace DemDecoding.Codes.Circuits;

/// <summary>
/// Deals the gates into a fixed number of layers, by a Metropolis search that moves only gates which break a rule.
/// There are three kinds of rule: a data qubit has at most one gate in a layer; an X check goes before a Z check on an
/// even number of the qubits that they share, or their results would be random; and a forbidden set of hooks is not all
/// there. A move swaps two of one check's layers.
/// </summary>
internal sealed class LayerSolver
{
    private const int Empty = -1;

    /// <summary>
    /// The temperature, in broken rules, rises from the first to the second. A cold search changes little, and so keeps
    /// the hooks that have proved harmless. Only a warm one can rearrange a whole lattice.
    /// </summary>
    private const double Cold = 0.1, Warm = 0.42;

    /// <summary>The moves for each gate and layer over which it rises.</summary>
    private const double WarmingMoves = 30;

    /// <summary>While it is cold, what each hook costs that the first circuit did not have, in broken rules.</summary>
    private const double NoveltyCost = 0.35;

    private readonly TannerGraph graph;
    private readonly SeededRandom random;
    private readonly int depth;
    private readonly int[] layers, order;

    /// <summary>For each check and layer, its gate; and for each qubit and layer, how many it has.</summary>
    private readonly int[][] gateAt, loads;

    private readonly Rule[] ofQubit;
    private readonly List<(int Other, Rule Rule)>[] crossings;
    private readonly ulong[][] hooks;
    private readonly ulong[] newHooks;
    private readonly Dictionary<ulong, List<Rule>> ofHook = [];
    private readonly List<Rule> listed = [];
    private readonly HashSet<ulong> firstHooks;
    private int breaches, novelHooks;

    public LayerSolver(GateLayers start, int depth, SeededRandom random)
    {
        (graph, this.depth, this.random, layers) = (start.Graph, depth, random, start.FittedTo(depth));
        (order, newHooks) = (new int[depth], new ulong[depth]);
        gateAt = [.. graph.OfCheck.Select(_ => Enumerable.Repeat(Empty, depth).ToArray())];
        loads = [.. graph.OfQubit.Select(_ => new int[depth])];
        ofQubit = [.. graph.OfQubit.Select(gates => new Rule(gates))];
        crossings = [.. graph.Gates.Select(_ => new List<(int, Rule)>())];
        foreach (var (gate, (check, qubit)) in graph.Gates.Index())
        {
            gateAt[check][layers[gate]] = gate;
            Change(ofQubit[qubit], loads[qubit][layers[gate]]++ > 0 ? 1 : 0);
        }

        foreach (var overlap in graph.Overlaps)
        {
            var rule = new Rule([.. overlap.SelectMany(gates => new[] { gates.X, gates.Z })]);
            Change(rule, overlap.Count(gates => Precedes(gates.X, layers[gates.X], gates.Z)) % 2);
            foreach (var (x, z) in overlap)
            {
                crossings[x].Add((z, rule));
                crossings[z].Add((x, rule));
            }
        }

        hooks = [.. Enumerable.Range(0, graph.CheckCount).Select(check => PresentHooks(check).ToArray())];
        firstHooks = [.. hooks.SelectMany(keys => keys)];
    }

    /// <summary>The moves that have been tried.</summary>
    public long Work { get; private set; }

    public void Forbid(Hook[] together)
    {
        var rule = new Rule([.. together.SelectMany(hook => graph.OfCheck[hook.Check]).Distinct()])
        {
            MissingHooks = together.Count(hook => !hooks[hook.Check].Contains(hook.Key)),
        };
        Change(rule, rule.MissingHooks == 0 ? 1 : 0);
        foreach (var hook in together)
        {
            ofHook.TryAdd(hook.Key, []);
            ofHook[hook.Key].Add(rule);
        }
    }

    /// <summary>Layers that break no rule, or null once <see cref="Work"/> has reached a limit.</summary>
    public GateLayers? Solve(long mostWork, CancellationToken cancellation)
    {
        for (long began = Work; breaches > 0 && Work < mostWork; Work++)
        {
            cancellation.ThrowIfCancellationRequested();
            double warmed = Math.Min((Work - began) / (WarmingMoves * layers.Length * depth), 1);
            int[] gates = BrokenRule().Gates;
            int gate = gates[random.NextIndex(gates.Length)];
            double before = Energy(warmed);
            var (check, from, to) = (graph.Gates[gate].Check, layers[gate], random.NextIndex(depth));
            Swap(check, from, to);
            if (Energy(warmed) - before is > 0 and var rise
                && random.NextDouble() > Math.Exp(-rise / double.Lerp(Cold, Warm, warmed)))
            {
                Swap(check, from, to);
            }
        }

        return breaches > 0 ? null : new GateLayers(graph, [.. layers]);
    }

    private double Energy(double warmed) => breaches + (1 - warmed) * NoveltyCost * novelHooks;

    private Rule BrokenRule()
    {
        while (true)
        {
            int index = random.NextIndex(listed.Count);
            if (listed[index] is { Breaches: > 0 } broken)
                return broken;
            listed[index].IsListed = false;
            listed[index] = listed[^1];
            listed.RemoveAt(listed.Count - 1);
        }
    }

    private void Swap(int check, int first, int second)
    {
        int[] gates = gateAt[check];
        (gates[first], gates[second]) = (gates[second], gates[first]);
        Move(gates[first], first);
        Move(gates[second], second);
        var present = PresentHooks(check);
        foreach (ulong key in hooks[check])
        {
            if (!present.Contains(key))
                CountMissing(key, 1);
        }

        foreach (ulong key in present)
        {
            if (!hooks[check].Contains(key))
                CountMissing(key, -1);
        }

        present.CopyTo(hooks[check]);
    }

    private void Move(int gate, int layer)
    {
        if (gate == Empty)
            return;
        int qubit = graph.Gates[gate].Qubit, from = layers[gate];
        Change(ofQubit[qubit], (--loads[qubit][from] > 0 ? -1 : 0) + (loads[qubit][layer]++ > 0 ? 1 : 0));
        foreach (var (other, rule) in crossings[gate])
        {
            if (Precedes(gate, from, other) != Precedes(gate, layer, other))
                Change(rule, 1 - 2 * rule.Breaches);
        }

        layers[gate] = layer;
    }

    /// <summary>Whether a gate in some layer goes before another. Within a layer, the lower number does.</summary>
    private bool Precedes(int gate, int layer, int other) =>
        layer < layers[other] || layer == layers[other] && gate < other;

    private Span<ulong> PresentHooks(int check)
    {
        int count = 0;
        foreach (int gate in gateAt[check])
        {
            if (gate != Empty)
                order[count++] = gate;
        }

        Hook.KeysOf(order.AsSpan(0, count), newHooks);
        return newHooks.AsSpan(0, Hook.CountOf(count));
    }

    private void CountMissing(ulong hook, int by)
    {
        novelHooks -= firstHooks.Contains(hook) ? 0 : by;
        if (!ofHook.TryGetValue(hook, out var rules))
            return;
        foreach (var rule in rules)
            Change(rule, ((rule.MissingHooks += by) == 0 ? 1 : 0) - rule.Breaches);
    }

    private void Change(Rule rule, int by)
    {
        if (by == 0)
            return;
        rule.Breaches += by;
        breaches += by;
        if (!rule.IsListed)
            listed.Add(rule);
        rule.IsListed = true;
    }

    /// <param name="gates">The gates whose moves can mend it.</param>
    private sealed class Rule(int[] gates)
    {
        public int[] Gates => gates;

        public int Breaches { get; set; }

        /// <summary>For a forbidden set, how many of its hooks the circuit does not have.</summary>
        public int MissingHooks { get; set; }

        /// <summary>Every broken rule is listed. One that has been mended is taken off when it is next drawn.</summary>
        public bool IsListed { get; set; }
    }
}

using DemDecoding.Distances;
using DemDecoding.Models;
using Goal = System.Collections.Generic.Dictionary<DemDecoding.Codes.MemoryBasis, int>;

namespace DemDecoding.Codes.Circuits;

/// <summary>
/// Searches over gate orders for the greatest distance in each basis, and then for the least depth. An attempt has a
/// goal. It has the <see cref="LayerSolver"/> give a valid circuit, looks for logical errors that are lighter than the
/// goal, forbids the hooks of each, and repeats until there are none or its work is spent.
/// </summary>
internal sealed class OrderSearch(ScheduleOptions options, CancellationToken cancellation)
{
    /// <summary>The logical errors that are taken from one circuit, before the solver is asked for another.</summary>
    private const int ErrorsAtOnce = 8;

    /// <summary>The solver's moves that take as long as one column takes the search for errors.</summary>
    private const int MovesPerColumn = 2;

    /// <summary>The walks of ever longer looks at a circuit. The first look that finds something is the last.</summary>
    private static readonly int[] Walks = [3, 7, 15, 31, 63];

    private readonly SeededRandom random = new(options.Seed);

    /// <summary>Sets of hooks that are part of a logical error of some size, in a memory of some basis.</summary>
    private readonly List<(Hook[] Hooks, MemoryBasis Basis, int Size)> known = [];

    /// <summary>The hooks of circuits that have reached a goal, which many later circuits share.</summary>
    private readonly HashSet<(ulong Hooks, MemoryBasis Basis, int Goal)> passed = [];

    /// <summary>A search as long as all the looks at one circuit.</summary>
    public static DistanceOptions Thorough { get; } = new(Seconds: null, MaxTries: Walks.Sum());

    /// <param name="best">A valid circuit to improve on.</param>
    /// <param name="ofCode">The code's own distances, which no circuit can pass.</param>
    public GateLayers Run(GateLayers best, Goal ofCode)
    {
        int roomy = 2 * best.Depth, least = best.Graph.LeastDepth;
        Goal reached = [];
        foreach (var (basis, most) in ofCode)
        {
            // Many codes can keep their whole distance, and with that goal each logical error teaches the most.
            var whole = Attempt(best, roomy, new(reached) { [basis] = most }, options.Work / 4);
            (best, reached[basis]) = whole is not null
                ? (whole, most)
                : (best, new MemoryErrors(best, basis).WithHooks(seed: 0).Lightest(Thorough, cancellation).Distance);
            while (reached[basis] < most
                && Attempt(best, roomy, new(reached) { [basis] = reached[basis] + 1 }, options.Work) is { } better)
            {
                (best, reached[basis]) = (better, reached[basis] + 1);
            }
        }

        while (best.Depth > least && Attempt(best, best.Depth - 1, reached, options.Work) is { } shallower)
            best = shallower;
        return best.Compacted();
    }

    private GateLayers? Attempt(GateLayers start, int depth, Goal goal, long work)
    {
        var solver = new LayerSolver(start, depth, random);
        for (int told = 0; solver.Work <= work;)
        {
            foreach (var error in known.Skip(told).Where(error => error.Size < goal.GetValueOrDefault(error.Basis)))
            {
                // The code itself has less distance than it seemed to.
                if (error.Hooks.Length == 0)
                    return null;
                solver.Forbid(error.Hooks);
            }

            told = known.Count;
            if (solver.Solve(work, cancellation) is not { } layers)
                return null;
            work -= goal.Sum(distance => Learn(layers, distance.Key, distance.Value));
            if (known.Count == told)
                return layers.Compacted();
        }

        return null;
    }

    /// <summary>Notes some logical errors that are lighter than a goal, and returns the work that it took.</summary>
    private long Learn(GateLayers layers, MemoryBasis basis, int goal)
    {
        var errors = new MemoryErrors(layers, basis);
        if (passed.Contains((errors.HooksKey, basis, goal)))
            return 0;
        var search = errors.WithHooks(random.NextUInt64());
        var found = Walks
            .Select(walks => search.LighterThan(() => goal, walks, cancellation).Take(ErrorsAtOnce).ToList())
            .FirstOrDefault(logicals => logicals.Count > 0, []);
        cancellation.ThrowIfCancellationRequested();
        if (found.Count == 0)
            passed.Add((errors.HooksKey, basis, goal));
        foreach (int[] logical in found)
        {
            // Errors on its qubits can stand in for a hook. The fewer hooks remain, the more circuits are ruled out.
            List<Hook> needed = [];
            int size = logical.Length;
            foreach (var hook in errors.HooksOf(logical).OrderBy(hook => hook.Qubits))
            {
                if (size + hook.Qubits - 1 < goal)
                    size += hook.Qubits - 1;
                else
                    needed.Add(hook);
            }

            known.Add(([.. needed], basis, size));
        }

        return MovesPerColumn * search.Work;
    }
}

using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;

namespace DemDecoding.Tiers;

/// <summary>How the first pass fares on a model, which differs tenfold between models of equal noise.</summary>
/// <param name="Surprise">The root mean square of the surprise around a fault: what is ordinary.</param>
/// <param name="CloseCalls">A window's rivals within the trusted gap, for each observable and unit of size.</param>
/// <param name="KeptShare">The share of the basis that RSR keeps.</param>
internal readonly record struct Traits(int Surprise, double CloseCalls, double KeptShare)
{
    /// <summary>Sampling ends at whichever comes first. Either takes about as long as reading a small model.</summary>
    private const int MostFaults = 12_000, MostShots = 2000;

    /// <summary>Measures them on some shots that depend on nothing but the model.</summary>
    public static Traits Of(TieredProblem problem)
    {
        var (graph, weights, inBasis) = (problem.Components, problem.Typical, problem.Decomposition.ComponentInBasis);
        var (plain, options) = (new Calibration(problem, default), problem.Options with { Order = 1, Budget = null });
        var pass = new Pass(graph, problem.Layers, weights.Components, problem.NewPropagation(weights), options);
        var (surprises, events) = (new Surprises(problem), new ParitySet(graph.CheckCount));
        var (rates, total) = (new double[graph.ColumnCount], 0.0);
        for (int component = 0; component < rates.Length; component++)
            rates[component] = total += inBasis[component] ? Weight.ToOdds(weights.Components[component]) : 0;

        (double squares, double kept, double close, int faults, int shot) = (0, 0, 0, 0, 0);
        for (; shot < MostShots && faults < MostFaults; shot++)
        {
            var (syndrome, budget) = (Sample(graph, rates, shot, events), new Budget(problem.Work, default));
            var outcome = pass.Run(new Region(syndrome), plain.FirstRun, plain.FirstScope, ref budget);
            var solution = outcome.Solution;
            var around = surprises.Of(solution.Correction.Span, outcome.Unreliable.OfComponents, ..);
            foreach (int component in solution.Correction.Span)
                squares += Math.Pow(around[problem.Layers.OfColumn(component)], 2);
            for (int rival = 0; rival < solution.Rivals.Count; rival++)
                close += solution.Excess(solution.Rivals[rival]) < Weight.OfNats(problem.Tuning.TrustedGap) ? 1 : 0;
            faults += Math.Max(solution.Correction.Span.Length, syndrome.Length / 2);
            kept += outcome.Unreliable.Columns.Count;
        }

        // A larger code has more rivals, and is no nearer to its threshold for that. Its size goes as a cube root.
        close *= problem.Layers.WindowShare
            / Math.Max(problem.Source.Observables.RowCount * Math.Cbrt(problem.Faults), 1);
        return new((int)Math.Sqrt(squares / (faults + shot)), close / shot, kept / shot / (inBasis.Count(true) + 1));
    }

    /// <summary>Faults arrive as a Poisson process, along the running sum of the components' rates.</summary>
    private static int[] Sample(Graph graph, double[] rates, int shot, ParitySet events)
    {
        events.Clear();
        for (var (draw, time) = ((ulong)shot << 32, 0.0); ; draw++)
        {
            time += Weight.ToNats(Weight.OfOdds(((Hash.Of(draw) >> 40) + 1) / (float)(1 << 24)) + 1);
            int found = Array.BinarySearch(rates, time), component = found < 0 ? ~found : found;
            if (component == rates.Length)
                break;
            events.Toggle(graph.Checks.Column(component));
        }

        int[] syndrome = [.. events.Span];
        Array.Sort(syndrome);
        return syndrome;
    }
}

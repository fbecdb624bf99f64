using DemDecoding.Models;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>
/// A problem with its sectors in two decoding graphs. A column's component in a graph is what it flips there, and a
/// Y-type hyperedge is a column with a component in both. Equal components are merged, which leaves several times fewer
/// than there are columns. Immutable, and shared between threads.
/// </summary>
internal sealed class Decomposition
{
    public Decomposition(DecodingProblem problem, double[] priors, double heraldRatio)
    {
        var finder = new SectorFinder(problem, priors, heraldRatio);
        byte[] graphs = SectorRoles.DecodingGraphs(finder);
        Whole = new Graph(problem.Checks, LogicalSignatures.Of(problem.Observables));
        (ComponentsOf, FirstGraphCount) = NumberComponents(finder, graphs);
        ColumnsOf = ComponentsOf.Transpose();
        Hyperedges = new Hyperedges(ComponentsOf);

        IntLists checks = new(), alone = new();
        var signatures = new ulong[ColumnsOf.ColumnCount];
        for (int component = 0; component < signatures.Length; component++)
        {
            int column = PurestColumn(component);
            var components = ComponentsOf.Column(column);
            int graph = component < FirstGraphCount ? 0 : 1;
            foreach (int check in problem.Checks.Column(column))
            {
                if (graphs[check] == graph)
                    checks.Items.Add(check);
            }

            foreach (int summand in components.Length == 1 ? [column] : finder.Summands(column))
            {
                if (graphs[problem.Checks.Column(summand)[0]] != graph)
                    continue;
                alone.Items.Add(summand);
                signatures[component] ^= Whole.Signatures[summand];
            }

            checks.Close();
            alone.Close();
        }

        Components = new Graph(checks.ToMatrix(Whole.CheckCount), signatures);
        Alone = alone.ToMatrix(Whole.ColumnCount);
        CheckInBasis = SectorRoles.Basis(finder, Components);
        ComponentInBasis = new bool[Components.ColumnCount];
        for (int component = 0; component < ComponentInBasis.Length; component++)
            ComponentInBasis[component] = CheckInBasis[checks[component][0]];
    }

    public Graph Whole { get; }

    public Graph Components { get; }

    /// <summary>The one or two components of each column, in the order of their graphs.</summary>
    public SparseBinaryMatrix ComponentsOf { get; }

    /// <summary>The columns that have each component.</summary>
    public SparseBinaryMatrix ColumnsOf { get; }

    public Hyperedges Hyperedges { get; }

    /// <summary>
    /// The components of the first graph, which come first. A hyperedge joins one of them to one of the rest.
    /// </summary>
    public int FirstGraphCount { get; }

    /// <summary>Whether any column ties the graphs together.</summary>
    public bool HasTwoGraphs => Hyperedges.All.Length > 0;

    /// <summary>For each component, columns that add up to it alone; nearly always one.</summary>
    public SparseBinaryMatrix Alone { get; }

    /// <summary>Whether each check is in the observables' basis, on which every shot must be decoded.</summary>
    public bool[] CheckInBasis { get; }

    /// <summary>The same for each component.</summary>
    public bool[] ComponentInBasis { get; }

    /// <summary>Each graph is numbered by itself, so that a run on one of them reads tables without holes.</summary>
    private static (SparseBinaryMatrix ComponentsOf, int FirstGraphCount) NumberComponents(
        SectorFinder finder, byte[] graphs)
    {
        var known = new Fingerprints(2 * finder.Targets.Count);
        var componentsOf = new IntLists();
        Span<ulong> fingerprints = stackalloc ulong[2];
        Span<int> counts = [0, 0];
        for (int column = 0; column < finder.Targets.Count; column++)
        {
            fingerprints[0] = fingerprints[1] = 0;
            foreach (int target in finder.Targets[column])
                fingerprints[graphs[target]] ^= Fingerprints.Of(target);
            for (int graph = 0; graph < 2; graph++)
            {
                if (fingerprints[graph] == 0)
                    continue;
                int label = known.Intern(fingerprints[graph], 2 * counts[graph] + graph);
                componentsOf.Items.Add(label);
                counts[graph] = Math.Max(counts[graph], label / 2 + 1);
            }

            componentsOf.Close();
        }

        foreach (ref int label in componentsOf.Items.Span)
            label = label / 2 + label % 2 * counts[0];
        return (componentsOf.ToMatrix(counts[0] + counts[1]), counts[0]);
    }

    /// <summary>The column that is a component alone, or else any that has it.</summary>
    private int PurestColumn(int component)
    {
        foreach (int column in ColumnsOf.Column(component))
        {
            if (ComponentsOf.Column(column).Length == 1)
                return column;
        }

        return ColumnsOf.Column(component)[0];
    }
}

using DemDecoding.Graphs;
using DemDecoding.Models;

namespace DemDecoding.Sectors;

/// <summary>
/// A problem with its sectors in two decoding graphs. A Y-type hyperedge is a column that is the sum of two others, one
/// in each graph. All other columns are components, and there are several times fewer of them. The columns are numbered
/// afresh, with the components first, so a solution in components is also one of the whole problem. Immutable, and
/// shared between threads.
/// </summary>
internal sealed class Decomposition
{
    public Decomposition(DecodingProblem problem, double[] priors, double heraldRatio)
    {
        var finder = new SectorFinder(problem, priors, heraldRatio);
        byte[] graphs = SectorRoles.DecodingGraphs(finder);
        var summands = new (int First, int Second)?[priors.Length];
        var (kinds, byKind) = (new int[priors.Length], new IntLists());
        Numbers = new int[priors.Length];
        for (int column = 0; column < priors.Length; column++)
        {
            summands[column] = finder.Summands(column, graphs);
            kinds[column] = summands[column] is null ? graphs[problem.Checks.Column(column)[0]] : 2;
        }

        // Each graph is numbered by itself, so that a run on one of them reads tables without holes.
        byKind.Group(kinds, 3);
        (Originals, FirstGraphCount, int count) = ([.. byKind.Items.Span], byKind.Start(1), byKind.Start(2));
        var componentsOf = new IntLists();
        for (int column = 0; column < Originals.Length; column++)
        {
            Numbers[Originals[column]] = column;
            componentsOf.Add(summands[Originals[column]] is var (x, z) ? [Numbers[x], Numbers[z]] : [column]);
        }

        ulong[] signatures = LogicalSignatures.Of(Observables = problem.Observables.SelectColumns(Originals));
        Whole = new Graph(problem.Checks.SelectColumns(Originals), signatures);
        Components = new Graph(problem.Checks.SelectColumns(byKind.Join(0, 2)), signatures[..count]);
        Hyperedges = new Hyperedges(ComponentsOf = componentsOf.ToMatrix(count));
        CheckInBasis = SectorRoles.Basis(finder, Components);
        ComponentInBasis = new bool[count];
        for (int component = 0; component < count; component++)
            ComponentInBasis[component] = CheckInBasis[Components.Checks.Column(component)[0]];
        BasisEnd = ComponentInBasis.AsSpan(FirstGraphCount).Contains(true) ? count : FirstGraphCount;
    }

    /// <summary>The problem's number for each column.</summary>
    public int[] Originals { get; }

    /// <summary>The number here for each of the problem's columns.</summary>
    public int[] Numbers { get; }

    public Graph Whole { get; }

    public Graph Components { get; }

    public SparseBinaryMatrix Observables { get; }

    /// <summary>For each column, itself or its two components.</summary>
    public SparseBinaryMatrix ComponentsOf { get; }

    public Hyperedges Hyperedges { get; }

    /// <summary>The components of the first graph, which come first and are all in the basis.</summary>
    public int FirstGraphCount { get; }

    /// <summary>Whether any column ties the graphs together.</summary>
    public bool HasTwoGraphs => Hyperedges.All.Length > 0;

    /// <summary>Whether each check is in the observables' basis, on which every shot must be decoded.</summary>
    public bool[] CheckInBasis { get; }

    /// <summary>The same for each component.</summary>
    public bool[] ComponentInBasis { get; }

    /// <summary>The end of the first graph's components, or of all if the basis has some of the second's too.</summary>
    public int BasisEnd { get; }

    /// <summary>Overwrites a list with some columns' components: those in the basis, or the others.</summary>
    public ReadOnlySpan<int> ListComponents(ReadOnlySpan<int> columns, bool inBasis, IntList list)
    {
        list.Clear();
        foreach (int column in columns)
            list.Add(ComponentsOf.Column(column));
        return list.Select(list.Span, ComponentInBasis, inBasis);
    }
}

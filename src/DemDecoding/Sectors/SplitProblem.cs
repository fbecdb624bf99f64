using DemDecoding.Models;
using DemDecoding.Search;

namespace DemDecoding.Sectors;

/// <summary>
/// A problem with its sectors on two sides. Each column has a part on one side or on both. Equal parts are merged,
/// which leaves a graph several times smaller, in two halves that share no check. Immutable, and shared by threads.
/// </summary>
internal sealed class SplitProblem
{
    public SplitProblem(DecodingProblem problem)
    {
        var finder = new SectorFinder(problem);
        byte[] sides = Sides.Of(finder);
        Whole = new Graph(problem.Checks, LogicalSignatures.Of(problem.Observables));
        (PartsOf, FirstSideCount) = NumberParts(finder, sides);
        ColumnsOf = PartsOf.Transpose();
        Links = new Links(PartsOf);

        IntLists checks = new(), pieces = new();
        var signatures = new ulong[ColumnsOf.ColumnCount];
        for (int part = 0; part < signatures.Length; part++)
        {
            int column = PurestColumn(part);
            var parts = PartsOf.Column(column);
            int side = part < FirstSideCount ? 0 : 1;
            foreach (int check in problem.Checks.Column(column))
            {
                if (sides[check] == side)
                    checks.Items.Add(check);
            }

            foreach (int piece in parts.Length == 1 ? [column] : finder.Pieces(column))
            {
                if (sides[problem.Checks.Column(piece)[0]] != side)
                    continue;
                pieces.Items.Add(piece);
                signatures[part] ^= Whole.Signatures[piece];
            }

            checks.Close();
            pieces.Close();
        }

        Parts = new Graph(checks.ToMatrix(Whole.CheckCount), signatures);
        Pieces = pieces.ToMatrix(Whole.ColumnCount);
        Leads = Sides.Leading(finder, Parts);
        PartLeads = new bool[Parts.ColumnCount];
        for (int part = 0; part < PartLeads.Length; part++)
            PartLeads[part] = Leads[checks[part][0]];
    }

    public Graph Whole { get; }

    public Graph Parts { get; }

    /// <summary>The one or two parts of each column, in the order of their sides.</summary>
    public SparseBinaryMatrix PartsOf { get; }

    /// <summary>The columns that have each part.</summary>
    public SparseBinaryMatrix ColumnsOf { get; }

    public Links Links { get; }

    /// <summary>The parts of the first side, which come first. A link joins one of them to one of the rest.</summary>
    public int FirstSideCount { get; }

    /// <summary>Whether any column ties the sides together.</summary>
    public bool HasTwoSides => Links.All.Length > 0;

    /// <summary>For each part, columns that add up to it alone; nearly always one.</summary>
    public SparseBinaryMatrix Pieces { get; }

    /// <summary>Whether each check is in a sector that every shot must be decoded on.</summary>
    public bool[] Leads { get; }

    /// <summary>The same for each part.</summary>
    public bool[] PartLeads { get; }

    /// <summary>Each side is numbered by itself, so that a run on one of them reads tables without holes.</summary>
    private static (SparseBinaryMatrix PartsOf, int FirstSideCount) NumberParts(SectorFinder finder, byte[] sides)
    {
        var known = new Fingerprints(2 * finder.Targets.Count);
        var partsOf = new IntLists();
        Span<ulong> fingerprints = stackalloc ulong[2];
        Span<int> counts = [0, 0];
        for (int column = 0; column < finder.Targets.Count; column++)
        {
            fingerprints[0] = fingerprints[1] = 0;
            foreach (int target in finder.Targets[column])
                fingerprints[sides[target]] ^= Fingerprints.Of(target);
            for (int side = 0; side < 2; side++)
            {
                if (fingerprints[side] == 0)
                    continue;
                int label = known.Intern(fingerprints[side], 2 * counts[side] + side);
                partsOf.Items.Add(label);
                counts[side] = Math.Max(counts[side], label / 2 + 1);
            }

            partsOf.Close();
        }

        foreach (ref int label in partsOf.Items.Span)
            label = label / 2 + label % 2 * counts[0];
        return (partsOf.ToMatrix(counts[0] + counts[1]), counts[0]);
    }

    /// <summary>The column that is a part alone, or else any that has it.</summary>
    private int PurestColumn(int part)
    {
        foreach (int column in ColumnsOf.Column(part))
        {
            if (PartsOf.Column(column).Length == 1)
                return column;
        }

        return ColumnsOf.Column(part)[0];
    }
}

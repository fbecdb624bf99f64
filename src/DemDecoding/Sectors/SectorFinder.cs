using DemDecoding.Models;

namespace DemDecoding.Sectors;

/// <summary>
/// Finds a problem's sectors, such as the X and Z detectors of a CSS circuit, with no coordinates or decomposition.
/// Columns are taken smallest first. One is composite if what it flips in each sector so far is a column too, as a Y
/// error is an X and a Z error; any other joins the sectors that it touches. Observables take part as detectors do.
/// </summary>
internal sealed class SectorFinder
{
    private readonly DecodingProblem problem;
    private readonly double[] priors;
    private readonly double heraldRatio;
    private readonly DisjointSets sectors;
    private readonly Fingerprints columns;
    private readonly Marks met;
    private readonly IntList metSectors = new();
    private readonly ulong[] printIn;
    private readonly IntLists summands = new();
    private readonly int[] rank;

    public SectorFinder(DecodingProblem problem, double[] priors, double heraldRatio)
    {
        (this.problem, this.priors, this.heraldRatio) = (problem, priors, heraldRatio);
        int count = problem.Checks.ColumnCount;
        TargetCount = problem.Checks.RowCount + problem.Observables.RowCount;
        (sectors, met, printIn) = (new(TargetCount), new(TargetCount), new ulong[TargetCount]);
        (columns, rank) = (new(count), new int[count]);

        var sizes = new int[count];
        int largest = 0;
        for (int column = 0; column < count; column++)
        {
            ulong fingerprint = 0;
            foreach (int check in problem.Checks.Column(column))
                fingerprint ^= Fingerprints.Of(Add(check));
            foreach (int observable in problem.Observables.Column(column))
                fingerprint ^= Fingerprints.Of(Add(problem.Checks.RowCount + observable));
            Targets.Close();
            columns.Intern(fingerprint, column);
            (rank[column], sizes[column]) = (column, problem.Checks.Column(column).Length);
            largest = Math.Max(largest, sizes[column]);
        }

        var bySize = new IntLists();
        bySize.Group(rank, sizes, largest + 1);
        foreach (int column in bySize.Items)
        {
            rank[column] = summands.Count;
            Take(column);
        }
    }

    public int CheckCount => problem.Checks.RowCount;

    public int TargetCount { get; }

    /// <summary>Each column's checks, and then its observables, numbered on from the last check.</summary>
    public IntLists Targets { get; } = new();

    /// <summary>A target's sector, named by its first target.</summary>
    public int SectorOf(int target) => sectors.Find(target);

    /// <summary>Columns, each within one sector, that add up to this one.</summary>
    public ReadOnlySpan<int> Summands(int column) => summands[rank[column]];

    /// <summary>
    /// Whether a column is far likelier than its summand, as a heralded error is than an unheralded one. That summand's
    /// sector cannot do without the others. Depolarizing noise never makes a column likelier than its summands.
    /// </summary>
    private bool Outweighs(int column, int summand) => priors[column] > heraldRatio * priors[summand];

    private int Add(int target)
    {
        Targets.Items.Add(target);
        return target;
    }

    private void Take(int column)
    {
        met.Clear();
        metSectors.Clear();
        foreach (int target in Targets[column])
        {
            int sector = sectors.Find(target);
            if (met.Add(sector))
            {
                metSectors.Add(sector);
                printIn[sector] = 0;
            }

            printIn[sector] ^= Fingerprints.Of(target);
        }

        bool composite = true;
        foreach (ref int sector in metSectors)
            composite &= (sector = columns.Find(printIn[sector])) >= 0 && !Outweighs(column, sector);
        if (!composite)
            sectors.Join(Targets[column]);
        summands.Add(composite ? metSectors.Span : [column]);
    }
}

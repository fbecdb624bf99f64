using DemDecoding.Models;

namespace DemDecoding.Sectors;

/// <summary>
/// Finds a problem's sectors, such as the X and Z detectors of a CSS circuit, with no coordinates or decomposition.
/// Columns are taken smallest first. One is composite if what it flips in each sector so far is a column too, as a Y
/// error is an X and a Z error; any other joins the sectors that it touches. Observables count as detectors.
/// </summary>
internal sealed class SectorFinder
{
    private readonly DisjointSets sectors;
    private readonly Fingerprints columns;

    /// <summary>The fingerprint of what the column at hand flips in each sector.</summary>
    private readonly ulong[] within;

    public SectorFinder(DecodingProblem problem, double[] priors, double heraldRatio)
    {
        (CheckCount, TargetCount) = (problem.Checks.RowCount, problem.Checks.RowCount + problem.Observables.RowCount);
        (sectors, within, columns) = (new(TargetCount), new ulong[TargetCount], new(priors.Length));
        var sizes = new int[priors.Length];
        for (int column = 0; column < priors.Length; column++)
        {
            Targets.Items.Add(problem.Checks.Column(column));
            foreach (int observable in problem.Observables.Column(column))
                Targets.Items.Add(CheckCount + observable);
            Targets.Close();
            columns.Add(Targets[column], column);
            sizes[column] = problem.Checks.Column(column).Length;
        }

        var bySize = new IntLists();
        bySize.Group(sizes, CheckCount + 1);
        foreach (int column in bySize.Items)
        {
            if (!IsComposite(column, priors, heraldRatio))
                sectors.Join(Targets[column]);
        }
    }

    public int CheckCount { get; }

    public int TargetCount { get; }

    /// <summary>Each column's checks, and then its observables, numbered on from the last check.</summary>
    public IntLists Targets { get; } = new();

    /// <summary>A target's sector, named by its first target.</summary>
    public int SectorOf(int target) => sectors.Find(target);

    /// <summary>The columns that flip what this one does in each decoding graph, if there are two such.</summary>
    public (int First, int Second)? Summands(int column, byte[] graphs)
    {
        Span<ulong> halves = [0, 0];
        foreach (int target in Targets[column])
            halves[graphs[target]] ^= Fingerprints.Of(target);
        return (columns.Find(halves[0]), columns.Find(halves[1])) is ( >= 0, >= 0) and var both ? both : null;
    }

    /// <summary>
    /// A column is not split if it is far likelier than a summand, as a heralded error is than an unheralded one: that
    /// summand's sector cannot do without the others. Depolarizing noise never makes a column the likelier.
    /// </summary>
    private bool IsComposite(int column, double[] priors, double heraldRatio)
    {
        foreach (int target in Targets[column])
            within[sectors.Find(target)] ^= Fingerprints.Of(target);
        bool composite = true;
        foreach (int target in Targets[column])
        {
            ref ulong fingerprint = ref within[sectors.Find(target)];
            composite &= fingerprint == 0
                || columns.Find(fingerprint) is >= 0 and int summand && priors[column] <= heraldRatio * priors[summand];
            fingerprint = 0;
        }

        return composite;
    }
}

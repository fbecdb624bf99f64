using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Reduction;

/// <summary>
/// Reliable subset reduction (RSR): fixes the reliable columns at their hard decisions, and eliminates the rest, the
/// least reliable first. The solutions of the <see cref="Tableau"/> are the columns to flip in the hard decision.
/// </summary>
/// <param name="checks">The whole check matrix.</param>
/// <param name="signatures">The <see cref="LogicalSignatures"/> of its columns.</param>
internal sealed class ReliableSubset(SparseBinaryMatrix checks, ulong[] signatures)
{
    private readonly Elimination elimination = new(new PackedColumns(checks, signatures));
    private readonly int[] allColumns = [.. Enumerable.Range(0, checks.ColumnCount)];
    private readonly int[] sorted = new int[checks.ColumnCount];
    private readonly double[] keys = new double[checks.ColumnCount];
    private readonly ParitySet residual = new(checks.RowCount);
    private readonly Marks touched = new(checks.RowCount);
    private int? wholeFreeCount;

    public Tableau Tableau => elimination.Tableau;

    /// <summary>The free columns of the whole problem: n + k for a stabilizer code.</summary>
    public int WholeFreeCount => wholeFreeCount ??= CountFreeColumns();

    /// <summary>Solves the reduced system, or else returns false and counts the stage that failed.</summary>
    public bool Reduce(ReadOnlySpan<int> syndrome, Beliefs beliefs, ref DecodingStatistics statistics)
    {
        statistics.UnreliableSum += beliefs.Unreliable.Length;
        touched.Clear();
        foreach (int column in beliefs.Unreliable)
        {
            foreach (int check in checks.Column(column))
                touched.Add(check);
        }

        var violated = Residual(syndrome, beliefs);
        foreach (int check in violated)
        {
            if (!touched.Contains(check))
            {
                statistics.Stage1Failures++;
                return false;
            }
        }

        bool solved = Solve(violated, beliefs.Unreliable, beliefs);
        statistics.FreeSum += Tableau.FreeCount;
        statistics.Stage2Failures += solved ? 0 : 1;
        return solved;
    }

    /// <summary>Solves the whole problem, with no column fixed. Returns false if no error gives the syndrome.</summary>
    public bool KeepAll(ReadOnlySpan<int> syndrome, Beliefs beliefs) =>
        Solve(Residual(syndrome, beliefs), allColumns, beliefs);

    private bool Solve(ReadOnlySpan<int> violated, ReadOnlySpan<int> columns, Beliefs beliefs)
    {
        var order = sorted.AsSpan(0, columns.Length);
        columns.CopyTo(order);
        for (int index = 0; index < order.Length; index++)
            keys[index] = beliefs.Reliabilities[order[index]];
        keys.AsSpan(0, order.Length).Sort(order);

        // A column that cannot have happened in this shot is infinitely reliable, and is never flipped.
        int possible = keys.AsSpan(0, order.Length).LastIndexOfAnyExcept(double.PositiveInfinity) + 1;
        return elimination.Run(order[..possible], violated);
    }

    /// <summary>The checks on which the hard decision and the syndrome disagree.</summary>
    private ReadOnlySpan<int> Residual(ReadOnlySpan<int> syndrome, Beliefs beliefs)
    {
        residual.SumOf(checks, beliefs.HardDecision);
        residual.Toggle(syndrome);
        return residual.Span;
    }

    private int CountFreeColumns()
    {
        var whole = new Elimination(new PackedColumns(checks, signatures));
        whole.Run(allColumns, []);
        return whole.Tableau.FreeCount;
    }
}

using System.Runtime.CompilerServices;
using DemDecoding.Decoding;

namespace DemDecoding.Sectors;

/// <summary>The weights of the shot at hand: the problem's, but for the columns that the shot reweighs.</summary>
internal sealed class ShotWeights
{
    /// <summary>
    /// A float holds the odds of a sum of columns up to here. Beyond, the likeliest stands for them all.
    /// </summary>
    private const int Heavy = 40 * Weight.Bit;

    private readonly SplitProblem split;
    private readonly int[] usual;
    private readonly IntList changedColumns = new();
    private readonly Marks changed;
    private int impossibleCount;

    /// <param name="split">The problem.</param>
    /// <param name="usual">The weight of each of its columns.</param>
    public ShotWeights(SplitProblem split, int[] usual)
    {
        (this.split, this.usual) = (split, usual);
        (Columns, Odds) = (new int[usual.Length], new float[usual.Length]);
        (Parts, changed) = (new int[split.Parts.ColumnCount], new Marks(split.Parts.ColumnCount));
        for (int column = 0; column < usual.Length; column++)
            Weigh(column, usual[column]);
        for (int part = 0; part < Parts.Length; part++)
            Merge(part);
    }

    /// <summary>At least 1.</summary>
    public int[] Columns { get; }

    public float[] Odds { get; }

    /// <summary>The weight of each part, which happens when an odd number of its columns do.</summary>
    public int[] Parts { get; }

    /// <summary>The parts whose weight the last <see cref="Load"/> may have changed.</summary>
    public IntList ChangedParts { get; } = new();

    /// <summary>The parts that this shot makes plausible beforehand. What their checks say asleep is untrue.</summary>
    public IntList Suspects { get; } = new();

    /// <summary>Whether some column cannot have happened.</summary>
    public bool AnyImpossible => impossibleCount > 0;

    public static int Of(double nats) => Math.Max(Weight.OfNats(nats), 1);

    /// <param name="reweighed">The shot's own weights.</param>
    /// <param name="plausible">The weight below which one of them makes its parts suspects.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<ColumnWeight> reweighed, int plausible)
    {
        ChangedParts.Clear();
        Suspects.Clear();
        if (reweighed.IsEmpty && changedColumns.Count == 0)
            return;

        changed.Clear();
        var before = changedColumns.Span;
        for (int index = 0; index < before.Length; index++)
        {
            if (index >= reweighed.Length || reweighed[index].Column != before[index])
                Set(before[index], usual[before[index]]);
        }

        changedColumns.Clear();
        foreach (var (column, weight) in reweighed)
        {
            Set(column, Of(weight));
            changedColumns.Add(column);
            if (Columns[column] < plausible)
                Suspects.Add(split.PartsOf.Column(column));
        }

        foreach (int part in ChangedParts)
            Merge(part);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int column, int weight)
    {
        Weigh(column, weight);
        foreach (int part in split.PartsOf.Column(column))
        {
            if (changed.Add(part))
                ChangedParts.Add(part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(int column, int weight)
    {
        impossibleCount += weight / Weight.Impossible - Columns[column] / Weight.Impossible;
        Odds[column] = Weight.ToOdds(Columns[column] = weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Merge(int part)
    {
        var columns = split.ColumnsOf.Column(part);
        (int least, float odds) = (Columns[columns[0]], Odds[columns[0]]);
        foreach (int column in columns[1..])
            (least, odds) = (Math.Min(least, Columns[column]), Weight.OddsOfEither(odds, Odds[column]));
        Parts[part] = columns.Length == 1 || least > Heavy ? least : Math.Max(Weight.OfOdds(odds), 1);
    }
}

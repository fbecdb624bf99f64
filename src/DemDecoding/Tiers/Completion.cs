using System.Runtime.CompilerServices;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// Turns the answer of the leading sectors into a correction of the whole model, at the levels that need one. The other
/// sectors hold no observable, so most levels of most shots never do.
/// </summary>
internal sealed class Completion(TieredProblem problem, SectorTier sectors, Verdict best)
{
    private readonly SplitProblem split = problem.Split;
    private readonly Levels levels = problem.Levels;
    private readonly Pairing pairing = new(problem.Split, best.Weights);
    private readonly IntList events = new(), lifted = new();

    /// <summary>The leading parts that the correction still holds unpaired.</summary>
    private readonly IntList waiting = new();

    /// <summary>The events of the other sectors that it does not explain yet.</summary>
    private readonly ParitySet left = new(problem.Split.Whole.CheckCount);
    private readonly ParitySet cycle = new(problem.Split.Whole.ColumnCount);

    /// <summary>The levels that are complete, and those within an overhang of one that is about to be.</summary>
    private readonly bool[] done = new bool[problem.Levels.Count], seen = new bool[problem.Levels.Count];

    /// <summary>The leading sectors' rivals, in parts, that lie at no complete level.</summary>
    private IntLists rivals = new(), spare = new();
    private Complete complete;

    private enum Complete { NoLevel, SomeLevels, AllLevels }

    public bool IsUntouched => complete == Complete.NoLevel;

    /// <summary>Starts a shot from the last answer of the sector tier, and takes its rivals away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start()
    {
        (rivals, sectors.Verdict.Rivals) = (sectors.Verdict.Rivals, rivals);
        waiting.Set(sectors.Verdict.Correction.Span);
        best.Rivals.Clear();
        best.Correction.SumOf(split.Pieces, waiting.Span);
        complete = Complete.NoLevel;
    }

    /// <summary>Completes the open levels, as a sliding window would: it reads a little more than it commits.</summary>
    /// <remarks>
    /// A fault across the edge of what is read leaves a lone event. If no boundary is near, as on a torus, only a false
    /// chain through the open levels would explain that, so every level is completed instead.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extend(ReadOnlySpan<int> syndrome, Doubt doubt, CancellationToken cancellation)
    {
        if (complete == Complete.AllLevels)
            return;
        Touch(syndrome);
        if (!Open(doubt))
            return;

        events.Clear();
        foreach (int check in left.Span)
        {
            if (seen[levels.OfCheck[check]])
                events.Add(check);
        }

        if (!sectors.Solve(events.Span, leading: false, cancellation, mostGrowth: Effort.Overhang))
        {
            Finish(syndrome, cancellation);
            return;
        }

        lifted.Clear();
        ReleaseWaiting();
        ReleaseRivals();
        foreach (int part in sectors.Verdict.Correction.Span)
        {
            if (!done[levels.OfPart[part]])
                continue;
            lifted.Add(part);
            left.Toggle(split.Parts.Checks.Column(part));
        }

        pairing.Lift(lifted.Span, best.Correction);
    }

    /// <summary>Completes every level, and tells whether all events could be explained.</summary>
    public bool Finish(ReadOnlySpan<int> syndrome, CancellationToken cancellation)
    {
        if (complete == Complete.AllLevels)
            return true;
        Touch(syndrome);
        bool explained = sectors.Solve(left.Span, leading: false, cancellation);
        FinishWith(sectors.Verdict.Correction.Span);
        return explained;
    }

    /// <summary>Completes every level with parts that explain what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishWith(ReadOnlySpan<int> trailing)
    {
        foreach (int part in waiting)
            best.Correction.Toggle(split.Pieces.Column(part));
        waiting.Add(trailing);
        pairing.Lift(waiting.Span, best.Correction);
        for (int rival = 0; rival < rivals.Count; rival++)
            best.Rivals.Add(cycle.SumOf(split.Pieces, rivals[rival]));
        complete = Complete.AllLevels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Touch(ReadOnlySpan<int> syndrome)
    {
        if (!IsUntouched)
            return;
        complete = Complete.SomeLevels;
        Array.Clear(done);
        left.Clear();
        foreach (int check in syndrome)
        {
            if (!split.Leads[check])
                left.Toggle(check);
        }
    }

    /// <summary>Counts the open levels as done, and tells whether any of them is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Open(Doubt doubt)
    {
        bool any = false;
        Array.Clear(seen);
        for (var (first, end) = doubt.NextStretch(0); first < end; (first, end) = doubt.NextStretch(end))
        {
            if (!done.AsSpan(first..end).Contains(false))
                continue;
            done.AsSpan(first..end).Fill(any = true);
            seen.AsSpan(Math.Max(first - Effort.Overhang, 0)..Math.Min(end + Effort.Overhang, seen.Length)).Fill(true);
        }

        return any;
    }

    /// <summary>Takes the waiting parts of complete levels out of the correction, to be lifted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReleaseWaiting()
    {
        int count = 0;
        foreach (int part in waiting)
        {
            if (done[levels.OfPart[part]])
            {
                lifted.Add(part);
                best.Correction.Toggle(split.Pieces.Column(part));
            }
            else
            {
                waiting[count++] = part;
            }
        }

        waiting.Truncate(count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReleaseRivals()
    {
        spare.Clear();
        for (int rival = 0; rival < rivals.Count; rival++)
        {
            bool reached = false;
            foreach (int part in rivals[rival])
                reached |= done[levels.OfPart[part]];
            if (reached)
                best.Rivals.Add(cycle.SumOf(split.Pieces, rivals[rival]));
            else
                spare.Add(rivals[rival]);
        }

        (rivals, spare) = (spare, rivals);
    }
}

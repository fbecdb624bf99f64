using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Learning;

/// <summary>
/// A Markov chain over the corrections of one shot, which visits each as often as it is likely. A move takes one error
/// or two, and draws their replacement from all the single errors and pairs that fire the same detectors. The chain
/// starts from a decoder's correction, since such moves seldom cross a logical operator. It belongs to one thread.
/// </summary>
internal sealed class CorrectionSampler(ErrorOdds odds)
{
    private readonly EquivalentErrors equivalents = odds.Equivalents;
    private readonly List<ErrorPair> pairs = [];
    private readonly List<int> errors = [];
    private ulong seed, draws;

    /// <summary>The correction of the moment, in no order.</summary>
    public ReadOnlySpan<int> Errors => CollectionsMarshal.AsSpan(errors);

    /// <summary>The moves in which each error of a correction, and each pair, is taken about once.</summary>
    public static long MovesPerSweep(int errors) => (errors + 1L) * (errors + 2) / 2;

    /// <summary>Starts from a correction that is not empty.</summary>
    [MethodImpl(Kernel.Options)]
    public void Start(ReadOnlySpan<int> correction, ulong seed)
    {
        errors.Clear();
        errors.AddRange(correction);
        (this.seed, draws) = (seed, 0);
    }

    [MethodImpl(Kernel.Options)]
    public void Run(long moves)
    {
        for (; moves > 0; moves--)
        {
            // Each pair comes up in two ways, and so does each error alone.
            var (word, count) = (Hash.Of(draws++, seed), (ulong)errors.Count);
            int first = (int)((word >> 32) * count >> 32), second = (int)((uint)word * (count + 1) >> 32);
            if (second == first || second == errors.Count)
            {
                if (Uniform() < odds.ChanceOfAnother(errors[first]))
                    Move(new ErrorPair(errors[first], equivalents.None));
            }
            else if (equivalents.Neighbours.AreNear(errors[first], errors[second]))
            {
                Move(new ErrorPair(errors[first], errors[second]));
            }
        }
    }

    /// <summary>A single error is drawn away from itself, since its chance of staying has been spent.</summary>
    [MethodImpl(Kernel.Options)]
    private void Move(ErrorPair old)
    {
        bool wasSingle = old.Second == equivalents.None;
        equivalents.List(old, pairs);
        if (pairs.Count < 2 || odds.Draw(pairs, wasSingle ? old : null, Uniform()) is not var (first, second))
            return;
        if (old == new ErrorPair(first, second) || old == new ErrorPair(second, first))
            return;
        if (IsTaken(first) || IsTaken(second))
            return;

        // Among more errors, the move back is less likely to come up. Metropolis's rule makes up for that.
        if (wasSingle && second != equivalents.None && Uniform() * (errors.Count + 2) >= errors.Count)
            return;
        errors.Remove(old.First);
        errors.Remove(old.Second);
        errors.Add(first);
        if (second != equivalents.None)
            errors.Add(second);

        bool IsTaken(int column) => column != old.First && column != old.Second && errors.Contains(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Uniform() => (long)(Hash.Of(draws++, seed) >> 11) * (1.0 / (1L << 53));
}

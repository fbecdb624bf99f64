using System.Numerics;
using System.Runtime.InteropServices;
using static DemDecoding.Models.MergedModel;

namespace DemDecoding.Models;

/// <summary>Merges the errors that have equal targets into mechanisms, in order of first appearance.</summary>
internal sealed class MechanismMerger
{
    private readonly ErrorList errors;
    private readonly int[] table, representatives;
    private readonly double[] priors;
    private readonly bool[] oddlyLikely;
    private readonly List<int> likely = [];
    private readonly ulong hashSeed = (ulong)Random.Shared.NextInt64();
    private int count;

    public MechanismMerger(ErrorList errors, bool keepsImpossible)
    {
        this.errors = errors;
        table = new int[Math.Min(BitOperations.RoundUpToPowerOf2(2 * (uint)errors.Count + 1), 1 << 30)];
        representatives = new int[errors.Count];
        priors = new double[errors.Count];
        oddlyLikely = new bool[errors.Count];
        MechanismOf = new int[errors.Count];
        for (int error = 0; error < errors.Count; error++)
            MechanismOf[error] = errors.Probability(error) > 0 && !errors.Targets(error).IsEmpty ? Add(error) : -1;

        // Errors that never happen come last, so that they do not change the order of the mechanisms.
        for (int error = 0; error < errors.Count; error++)
        {
            if (errors.Probability(error) == 0 && !errors.Targets(error).IsEmpty)
                MechanismOf[error] = Add(error);
        }

        Finish(keepsImpossible);
    }

    /// <summary>For each error, its mechanism, or -1 if that was dropped.</summary>
    public int[] MechanismOf { get; }

    public double[] Priors => new ReadOnlySpan<double>(priors, 0, count).ToArray();

    /// <summary>For each mechanism, its error whose probability is nearest one half: the cheapest to toggle.</summary>
    public int[] Representatives => new ReadOnlySpan<int>(representatives, 0, count).ToArray();

    /// <summary>The likeliest set of errors, sorted. Its XOR is that of the mechanisms above one half.</summary>
    public int[] LikeliestErrors => ErrorList.Normalize(likely.ToArray()).ToArray();

    /// <summary>The detector and the observable part of the mechanisms' targets.</summary>
    public (SparseBinaryMatrix Checks, SparseBinaryMatrix Observables) Matrices(int detectorCount, int observableCount)
    {
        int[] detectorStarts = new int[count + 1], observableStarts = new int[count + 1];
        for (int mechanism = 0; mechanism < count; mechanism++)
        {
            var targets = errors.Targets(representatives[mechanism]);
            int flipped = 0;
            while (flipped < targets.Length && targets[flipped] < 0)
                flipped++;
            observableStarts[mechanism + 1] = observableStarts[mechanism] + flipped;
            detectorStarts[mechanism + 1] = detectorStarts[mechanism] + targets.Length - flipped;
        }

        int[] detectors = new int[detectorStarts[count]], observables = new int[observableStarts[count]];
        for (int mechanism = 0; mechanism < count; mechanism++)
        {
            int detector = detectorStarts[mechanism], observable = observableStarts[mechanism + 1];
            foreach (int target in errors.Targets(representatives[mechanism]))
            {
                if (target < 0)
                    observables[--observable] = ~target;
                else
                    detectors[detector++] = target;
            }
        }

        return (new(detectorCount, detectorStarts, detectors), new(observableCount, observableStarts, observables));
    }

    private static bool AreEqual(ReadOnlySpan<int> first, ReadOnlySpan<int> second) =>
        MemoryMarshal.AsBytes(first).SequenceEqual(MemoryMarshal.AsBytes(second));

    private int Add(int error)
    {
        ref int slot = ref FindSlot(errors.Targets(error));
        if (slot == 0)
        {
            representatives[count] = error;
            slot = ++count;
        }

        int mechanism = slot - 1;
        double probability = errors.Probability(error);
        priors[mechanism] = Either(priors[mechanism], probability);
        if (Rarity(probability) > Rarity(errors.Probability(representatives[mechanism])))
            representatives[mechanism] = error;
        if (probability > 0.5)
        {
            likely.Add(error);
            oddlyLikely[mechanism] ^= true;
        }

        return mechanism;
    }

    /// <summary>The table's entry for these targets: one more than their mechanism, or 0 if they are new.</summary>
    private ref int FindSlot(ReadOnlySpan<int> targets)
    {
        // The seed keeps any one file from always colliding. It has no effect on the result.
        ulong hash = hashSeed;
        foreach (int target in targets)
            hash = (BitOperations.RotateLeft(hash, 29) ^ (uint)target) * 0x9E3779B97F4A7C15;

        for (int index = (int)((hash >> 32) * (ulong)table.Length >> 32); ; index = (index + 1) & (table.Length - 1))
        {
            if (table[index] == 0 || AreEqual(errors.Targets(representatives[table[index] - 1]), targets))
                return ref table[index];
        }
    }

    /// <remarks>Two certain errors with equal targets also leave a mechanism that never happens.</remarks>
    private void Finish(bool keepsImpossible)
    {
        int kept = 0;
        var renumbered = new int[count];
        for (int mechanism = 0; mechanism < count; mechanism++)
        {
            // These can disagree only for a prior of one half, give or take rounding.
            if (oddlyLikely[mechanism] != priors[mechanism] > 0.5)
                likely.Add(representatives[mechanism]);
            renumbered[mechanism] = priors[mechanism] > 0 || keepsImpossible ? kept : -1;
            if (renumbered[mechanism] >= 0)
            {
                priors[kept] = Math.Min(priors[mechanism], 1);
                representatives[kept++] = representatives[mechanism];
            }
        }

        for (int error = 0; error < errors.Count; error++)
            MechanismOf[error] = MechanismOf[error] < 0 ? -1 : renumbered[MechanismOf[error]];
        count = kept;
    }
}

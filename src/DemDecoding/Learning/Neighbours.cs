using System.Runtime.CompilerServices;

namespace DemDecoding.Learning;

/// <summary>
/// Tells quickly which pairs of columns are worth a move: those that one column joins. A few others pass too. The
/// chain is exact for any such rule, if it is the same for a move and for the move back. Immutable, and shared.
/// </summary>
internal sealed class Neighbours
{
    /// <summary>A detector has a bit for each one that it shares a column with, by its index modulo this.</summary>
    private const int BitsPerDetector = 1024;

    private readonly SparseBinaryMatrix checks;
    private readonly ulong[] joined;
    private readonly int[] firstDetectors;
    private readonly int longestSpan;

    public Neighbours(SparseBinaryMatrix checks)
    {
        (this.checks, firstDetectors) = (checks, new int[checks.ColumnCount]);
        joined = new ulong[(long)checks.RowCount * BitsPerDetector / 64];
        for (int column = 0; column < checks.ColumnCount; column++)
        {
            if (checks.Column(column) is not [var first, ..] detectors)
                continue;
            (firstDetectors[column], longestSpan) = (first, Math.Max(longestSpan, detectors[^1] - first));
            foreach (int detector in detectors)
            {
                foreach (int other in detectors)
                    joined[WordOf(detector, other)] |= 1UL << other;
            }
        }
    }

    /// <summary>The same in either order. Most pairs of a long shot already begin too far apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreNear(int first, int second) =>
        Math.Abs(firstDetectors[first] - firstDetectors[second]) <= longestSpan
        && AreJoined(Math.Min(first, second), Math.Max(first, second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long WordOf(int detector, int other) =>
        (long)detector * (BitsPerDetector / 64) + (other & BitsPerDetector - 1) / 64;

    [MethodImpl(Kernel.Options)]
    private bool AreJoined(int first, int second)
    {
        var others = checks.Column(second);
        ulong found = 0;
        foreach (int detector in checks.Column(first))
        {
            foreach (int other in others)
                found |= joined[WordOf(detector, other)] >> other;
        }

        return (found & 1) != 0;
    }
}

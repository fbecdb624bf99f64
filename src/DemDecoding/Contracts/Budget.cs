using System.Runtime.CompilerServices;

namespace DemDecoding.Contracts;

/// <summary>
/// The work that a shot may still do, in vector operations. It is counted and not timed, so answers are repeatable.
/// </summary>
internal struct Budget(long work, CancellationToken cancellation)
{
    public long Left { get; private set; } = work;

    public readonly bool IsSpent => Left < 0;

    public readonly CancellationToken Cancellation => cancellation;

    public static Budget Unlimited(CancellationToken cancellation = default) => new(long.MaxValue, cancellation);

    /// <summary>Tells whether some work may be done. Once any is refused, all is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(long amount)
    {
        cancellation.ThrowIfCancellationRequested();
        return (Left -= amount) >= 0;
    }
}

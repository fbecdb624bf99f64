namespace DemDecoding.Models;

/// <summary>
/// Packs the observables that each column flips into one word, so that classes compare and XOR at once.
/// </summary>
internal static class LogicalSignatures
{
    /// <summary>
    /// The first 64 observables get a bit each. Each later one gets a pseudo-random word, so two different classes
    /// share a signature with probability 2^-64. Predictions come from the columns, never from signatures.
    /// </summary>
    public static ulong[] Of(SparseBinaryMatrix observables)
    {
        var signatures = new ulong[observables.ColumnCount];
        for (int column = 0; column < signatures.Length; column++)
            signatures[column] = Of(observables.Column(column));
        return signatures;
    }

    public static ulong Of(ReadOnlySpan<int> observables)
    {
        ulong signature = 0;
        foreach (int observable in observables)
            signature ^= observable < 64 ? 1UL << observable : Hash.Of((ulong)observable);
        return signature;
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>The syndrome and the hard decision of every lane, and whether the two agree.</summary>
/// <remarks>A set of lanes is a word with a bit for each.</remarks>
internal sealed class FloatLanesParity<T>(SparseBinaryMatrix checks)
    where T : unmanaged, IFloatLanes<T>
{
    private readonly FloatLanesArray<T> signs = new(checks.RowCount);
    private readonly uint[] violated = new uint[checks.RowCount];
    private readonly (int Column, uint Lanes)[] chosen = new (int, uint)[checks.ColumnCount + 1];
    private int chosenCount;

    /// <summary>For each check, the sign bit in the lanes where it is violated, and zero elsewhere.</summary>
    public ReadOnlySpan<T> SyndromeSigns => signs.Span;

    /// <summary>Empties the syndrome of every lane.</summary>
    public void Clear() => signs.Span.Clear();

    /// <summary>Puts a syndrome into an empty lane, or takes it out again.</summary>
    public void Toggle(int lane, ReadOnlySpan<int> syndrome)
    {
        foreach (int check in syndrome)
            signs[check, lane] = -signs[check, lane];
    }

    public void ClearDecisions() => chosenCount = 0;

    /// <summary>Puts a column into the hard decision of the lanes where a mask is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decide(int column, T mask)
    {
        uint lanes = T.Signs(mask);
        chosen[chosenCount] = (column, lanes);
        chosenCount += lanes != 0 ? 1 : 0;
    }

    /// <summary>The lanes whose hard decision does not give their syndrome.</summary>
    [MethodImpl(Kernel.Options)]
    public uint Unsatisfied()
    {
        var syndromes = signs.Span;
        for (int check = 0; check < violated.Length; check++)
            violated[check] = T.Signs(syndromes[check]);
        foreach (var (column, lanes) in chosen.AsSpan(0, chosenCount))
        {
            foreach (int check in checks.Column(column))
                violated[check] ^= lanes;
        }

        uint unsatisfied = 0;
        foreach (uint lanes in violated)
            unsatisfied |= lanes;
        return unsatisfied;
    }

    [MethodImpl(Kernel.Options)]
    public void ReadDecision(int lane, Beliefs beliefs)
    {
        foreach (var (column, lanes) in chosen.AsSpan(0, chosenCount))
        {
            if ((lanes >> lane & 1) != 0)
                beliefs.Choose(column);
        }
    }
}

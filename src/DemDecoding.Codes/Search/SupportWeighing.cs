using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Codes.Search;

/// <summary>The Pauli weight: the number of qubits on which a candidate is not the identity.</summary>
internal sealed class SupportWeighing(int qubitCount) : PauliWeighing(qubitCount)
{
    [MethodImpl(Kernel.Options)]
    public override void Changes(ReadOnlySpan<int> cycles, Span<int> changes)
    {
        var candidate = Candidate;
        int before = Weight();
        for (int index = 0; index < cycles.Length; index++)
        {
            var cycle = Cycle(cycles[index]);
            int after = 0;
            for (int word = 0; word < candidate.Length; word++)
                after += BitOperations.PopCount((candidate[word] ^ cycle[word]).Support);
            changes[index] = after - before;
        }
    }

    /// <summary>A qubit returns to the identity only if some cycle clears one of its bits.</summary>
    [MethodImpl(Kernel.Options)]
    public override long Savings(ReadOnlySpan<int> cycles, Span<int> savings)
    {
        var candidate = Candidate;
        for (int index = 0; index < cycles.Length; index++)
        {
            var cycle = Cycle(cycles[index]);
            int cleared = 0;
            for (int word = 0; word < candidate.Length; word++)
                cleared += BitOperations.PopCount((candidate[word] & cycle[word]).Support);
            savings[index] = cleared;
        }

        return Weight();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Weight()
    {
        int weight = 0;
        foreach (var word in Candidate)
            weight += BitOperations.PopCount(word.Support);
        return weight;
    }
}

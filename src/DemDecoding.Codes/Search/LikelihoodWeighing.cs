using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Codes.Search;

/// <summary>Weighs a candidate by its probability, where the noise is not the same for every qubit and Pauli.</summary>
internal class LikelihoodWeighing(PauliNoise noise) : PauliWeighing(noise.Qubits.Count)
{
    /// <summary>Weights are whole numbers of this part of a bit.</summary>
    protected const double UnitsPerBit = 1024;

    /// <summary>For each qubit and Pauli, its surprisal above that of the qubit's likeliest Pauli.</summary>
    private readonly int[] costs =
    [
        .. from qubit in Enumerable.Range(0, noise.Qubits.Count)
           let surprisals = Enumerable.Range(0, 4).Select(pauli => noise.Surprisal(qubit, pauli)).ToList()
           from surprisal in surprisals
           select (int)Math.Round((surprisal - surprisals.Min()) * UnitsPerBit),
    ];

    [MethodImpl(Kernel.Options)]
    public override void Changes(ReadOnlySpan<int> cycles, Span<int> changes)
    {
        for (int index = 0; index < cycles.Length; index++)
        {
            var (before, after) = CostsUnder(cycles[index]);
            changes[index] = after - before;
        }
    }

    /// <summary>At best a cycle makes every qubit that it touches cost nothing.</summary>
    [MethodImpl(Kernel.Options)]
    public override long Savings(ReadOnlySpan<int> cycles, Span<int> savings)
    {
        for (int index = 0; index < cycles.Length; index++)
            savings[index] = CostsUnder(cycles[index]).Before;
        long total = 0;
        for (int qubit = 0; qubit < costs.Length / 4; qubit++)
            total += Cost(qubit, Paulis.I);
        return total;
    }

    /// <summary>The cost of the candidate on a qubit, once multiplied there by a Pauli.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Cost(int qubit, int pauli) => costs[4 * qubit + (Candidate[qubit >> 6].PauliAt(qubit) ^ pauli)];

    /// <summary>The cost of the qubits that a cycle touches, without it and with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Before, int After) CostsUnder(int cycle)
    {
        var words = Cycle(cycle);
        int before = 0, after = 0;
        for (int word = 0; word < words.Length; word++)
        {
            for (ulong rest = words[word].Support; rest != 0; rest &= rest - 1)
            {
                int qubit = word * 64 + BitOperations.TrailingZeroCount(rest);
                before += Cost(qubit, Paulis.I);
                after += Cost(qubit, words[word].PauliAt(qubit));
            }
        }

        return (before, after);
    }
}

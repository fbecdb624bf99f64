using System.Runtime.CompilerServices;
using DemDecoding.Search;

namespace DemDecoding.Codes.Search;

/// <summary>Holds the candidate and the cycles of a search as Pauli operators, for a subclass to weigh.</summary>
internal abstract class PauliWeighing(int qubitCount) : IWeighing
{
    private readonly Word[] candidate = new Word[(qubitCount + 63) / 64];
    private Word[] cycles = [];

    protected ReadOnlySpan<Word> Candidate => candidate;

    /// <summary>The cheapest weighing that ranks as the options ask under this noise.</summary>
    public static PauliWeighing For(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options) =>
        options.Delta > 0 ? new CosetWeighing(code, noise, options.Delta)
        : noise.RanksByPauliWeight ? new SupportWeighing(code.QubitCount)
        : new LikelihoodWeighing(noise);

    /// <summary>Starts from the order-0 solution, which the tableau gives as flips of the hard decision.</summary>
    [MethodImpl(Kernel.Options)]
    public void Load(Tableau tableau, ReadOnlySpan<int> hardDecision)
    {
        Array.Clear(candidate);
        foreach (int column in hardDecision)
            Toggle(candidate, column);
        foreach (int slot in Bits.Ones(tableau.Solution))
            Toggle(candidate, tableau.PivotColumns[slot]);

        Scratch.Reserve(ref cycles, tableau.FreeCount * candidate.Length);
        Array.Clear(cycles, 0, tableau.FreeCount * candidate.Length);
        var pivots = tableau.PivotColumns;
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            var cycle = Cycle(free);
            Toggle(cycle, tableau.FreeColumns[free]);
            foreach (int slot in Bits.Ones(tableau.Cycle(free)))
                Toggle(cycle, pivots[slot]);
        }
    }

    [MethodImpl(Kernel.Options)]
    public void Flip(int cycle)
    {
        var words = Cycle(cycle);
        for (int word = 0; word < words.Length; word++)
            candidate[word] ^= words[word];
    }

    public abstract void Changes(ReadOnlySpan<int> cycles, Span<int> changes);

    public abstract long Savings(ReadOnlySpan<int> cycles, Span<int> savings);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Span<Word> Cycle(int cycle) => cycles.AsSpan(cycle * candidate.Length, candidate.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Toggle(Span<Word> words, int column)
    {
        ulong isZ = (ulong)(long)(qubitCount - 1 - column >> 31);
        int qubit = column - (qubitCount & (int)isZ);
        words[qubit >> 6] ^= new Word(1UL << qubit & ~isZ, 1UL << qubit & isZ);
    }

    /// <summary>The X and Z parts of an operator on 64 qubits.</summary>
    protected readonly record struct Word(ulong X, ulong Z)
    {
        /// <summary>The qubits on which it is not the identity.</summary>
        public ulong Support => X | Z;

        public static Word operator ^(Word left, Word right) => new(left.X ^ right.X, left.Z ^ right.Z);

        public static Word operator &(Word left, Word right) => new(left.X & right.X, left.Z & right.Z);

        public int PauliAt(int qubit) => (int)(X >> qubit & 1) * Paulis.X + (int)(Z >> qubit & 1) * Paulis.Z;
    }
}

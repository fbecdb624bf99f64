namespace DemDecoding.Codes;

/// <summary>
/// Pauli operators in binary. On one qubit, bit 0 is the X part and bit 1 the Z part. On n qubits an operator is a set
/// of columns: q for the X part of qubit q, and n + q for its Z part.
/// </summary>
internal static class Paulis
{
    public const int I = 0, X = 1, Z = 2, Y = 3;

    private const string Letters = "IXZY";

    /// <summary>The Pauli that a letter stands for, or -1. Stim writes the identity as an underscore.</summary>
    public static int FromLetter(char letter) => letter == '_' ? I : Letters.IndexOf(char.ToUpperInvariant(letter));

    public static IEnumerable<int> Columns(int qubit, int pauli, int qubitCount)
    {
        if ((pauli & X) != 0)
            yield return qubit;
        if ((pauli & Z) != 0)
            yield return qubitCount + qubit;
    }

    /// <summary>The qubits on which an operator acts, in increasing order, each with its Pauli.</summary>
    public static (int Qubit, int Pauli)[] Factors(ReadOnlySpan<int> columns, int qubitCount) =>
    [
        .. columns.ToArray()
            .GroupBy(column => column % qubitCount, column => column < qubitCount ? X : Z)
            .Select(parts => (parts.Key, parts.Sum()))
            .Order(),
    ];

    public static string Format(ReadOnlySpan<int> columns, int qubitCount)
    {
        var paulis = new int[qubitCount];
        foreach (int column in columns)
            paulis[column % qubitCount] ^= column < qubitCount ? X : Z;
        return new string(Array.ConvertAll(paulis, pauli => Letters[pauli]));
    }

    /// <summary>Writes an operator that is packed as in <c>b8</c>, one letter for each qubit.</summary>
    public static void Format(ReadOnlySpan<byte> bits, Span<char> letters)
    {
        for (int x = 0, z = letters.Length; x < letters.Length; x++, z++)
            letters[x] = Letters[(bits[x >> 3] >> (x & 7) & 1) * X + (bits[z >> 3] >> (z & 7) & 1) * Z];
    }

    /// <summary>
    /// From a matrix with an operator in each column, the matrix that says which of them an error anticommutes with.
    /// </summary>
    public static SparseBinaryMatrix Anticommutation(SparseBinaryMatrix operators)
    {
        int count = operators.RowCount;
        return operators.Transpose().SelectColumns([.. Enumerable.Range(count / 2, count).Select(row => row % count)]);
    }
}

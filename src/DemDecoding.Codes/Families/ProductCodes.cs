using Term = (int X, int Y);

namespace DemDecoding.Codes.Families;

/// <summary>The codes that are built from circulant matrices.</summary>
internal static class ProductCodes
{
    /// <summary>Hx = [A B] and Hz = [B' A'], where A and B are polynomials in two commuting cyclic shifts.</summary>
    public static StabilizerCode Bicycle(
        int xOrder, int yOrder, Term[] a, Term[] b, int? distance, bool isPublished = true)
    {
        int cells = xOrder * yOrder;
        IEnumerable<int> Row(int cell, Term[] terms, int direction) => terms.Select(term =>
            Wrap(cell / yOrder + direction * (term.X % xOrder), xOrder) * yOrder
            + Wrap(cell + direction * (term.Y % yOrder), yOrder));
        IEnumerable<IEnumerable<(int, int)>> Checks(Term[] left, Term[] right, int direction, int pauli) =>
            from cell in Enumerable.Range(0, cells)
            let qubits = Row(cell, left, direction).Concat(Row(cell, right, direction).Select(qubit => cells + qubit))
            select qubits.Select(qubit => (qubit, pauli));
        return StabilizerCode.FromFactors(
            2 * cells, [.. Checks(a, b, 1, Paulis.X), .. Checks(b, a, -1, Paulis.Z)], distance, isPublished);
    }

    /// <summary>
    /// Panteleev and Kalachev's [[882,24]] code. Its A is a 7 by 7 circulant of circulants of order 63, so it is a
    /// bicycle code whose x shifts the blocks.
    /// </summary>
    public static StabilizerCode GeneralizedHypergraphProduct() =>
        Bicycle(7, 63, Polynomial.Parse("y^27 + x^6 y^54 + x^5"), Polynomial.Parse("1 + y + y^6"), distance: null);

    /// <summary>
    /// The lifted product with itself of the l by (l + 1) matrix M that has I on its diagonal and I + P above it,
    /// where P is the cyclic shift of order d = 2l + 1: Hx = [M x I, I x M'] and Hz = [I x M, M' x I].
    /// </summary>
    public static StabilizerCode LiftConnectedSurface(int d)
    {
        int l = (d - 1) / 2, leftBlocks = (l + 1) * (l + 1);
        var entries = new List<(int Row, int Column, int Power)>();
        for (int row = 0; row < l; row++)
            entries.AddRange((row, row, 0), (row, row + 1, 0), (row, row + 1, 1));

        // The Z checks are the X checks with the two factors of each product swapped.
        IEnumerable<IEnumerable<(int, int)>> Checks(int pauli)
        {
            int Block(int first, int second, int side) =>
                pauli == Paulis.X ? first * side + second : second * side + first;
            return
                from row in Enumerable.Range(0, l)
                from column in Enumerable.Range(0, l + 1)
                from shift in Enumerable.Range(0, d)
                let left = entries.Where(entry => entry.Row == row)
                    .Select(entry => Block(entry.Column, column, l + 1) * d + Wrap(shift + entry.Power, d))
                let right = entries.Where(entry => entry.Column == column)
                    .Select(entry => (leftBlocks + Block(row, entry.Row, l)) * d + Wrap(shift - entry.Power, d))
                select left.Concat(right).Select(qubit => (qubit, pauli));
        }

        return StabilizerCode.FromFactors((leftBlocks + l * l) * d, [.. Checks(Paulis.X), .. Checks(Paulis.Z)], d);
    }

    private static int Wrap(int index, int order) => (index % order + order) % order;
}

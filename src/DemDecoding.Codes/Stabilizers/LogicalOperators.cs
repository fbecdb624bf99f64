using System.Numerics;
using DemDecoding.Graphs;
using DemDecoding.Search;

namespace DemDecoding.Codes;

/// <summary>Finds the logical operators of a set of commuting checks.</summary>
internal static class LogicalOperators
{
    /// <summary>
    /// A column for each of k logical X and then k logical Z. Each anticommutes with its partner alone. For a CSS code
    /// the first k hold only X, and the others only Z.
    /// </summary>
    public static SparseBinaryMatrix Of(SparseBinaryMatrix checks, SparseBinaryMatrix syndromeMatrix)
    {
        // The undetected operators that are no product of the checks and of the ones before them.
        var undetected = Kernel(Eliminate(syndromeMatrix));
        var stabilizers = Enumerable.Range(0, checks.ColumnCount).Select(check => checks.Column(check).ToArray());
        var both = SparseBinaryMatrix.FromColumns(checks.RowCount, [.. stabilizers, .. undetected]);
        var dependent = Eliminate(both).FreeColumns.ToArray().ToHashSet();
        var independent = undetected.Where((_, index) => !dependent.Contains(checks.ColumnCount + index));

        var pairs = PairUp([.. independent.Select(columns => new Operator(columns, checks.RowCount / 2))]);
        return SparseBinaryMatrix.FromColumns(
            checks.RowCount, [.. pairs.Select(pair => pair.X.Columns()), .. pairs.Select(pair => pair.Z.Columns())]);
    }

    private static Tableau Eliminate(SparseBinaryMatrix matrix)
    {
        var elimination = new Elimination(new PackedColumns(matrix, new ulong[matrix.ColumnCount]));
        elimination.Run([.. Enumerable.Range(0, matrix.ColumnCount)], []);
        return elimination.Tableau;
    }

    private static List<List<int>> Kernel(Tableau tableau)
    {
        var kernel = new List<List<int>>();
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            kernel.Add([tableau.FreeColumns[free]]);
            foreach (int slot in Bits.Ones(tableau.Cycle(free)))
                kernel[^1].Add(tableau.PivotColumns[slot]);
        }

        return kernel;
    }

    /// <summary>Symplectic Gram-Schmidt: takes an anticommuting pair, and makes the rest commute with both.</summary>
    private static List<(Operator X, Operator Z)> PairUp(List<Operator> rest)
    {
        var pairs = new List<(Operator, Operator)>();
        while (rest.Count > 0)
        {
            Operator x = rest[0], z = rest.First(x.Anticommutes);
            rest.RemoveAll(other => other == x || other == z);
            foreach (var other in rest)
            {
                if (other.Anticommutes(z))
                    other.MultiplyBy(x);
                if (other.Anticommutes(x))
                    other.MultiplyBy(z);
            }

            pairs.Add((x, z));
        }

        return pairs;
    }

    private sealed class Operator
    {
        private readonly ulong[] x, z;
        private readonly int qubitCount;

        public Operator(List<int> columns, int qubitCount)
        {
            (x, z) = (new ulong[Bits.WordsFor(qubitCount)], new ulong[Bits.WordsFor(qubitCount)]);
            this.qubitCount = qubitCount;
            foreach (int column in columns)
                Bits.Flip(column < qubitCount ? x : z, column % qubitCount);
        }

        public bool Anticommutes(Operator other)
        {
            ulong parity = 0;
            for (int word = 0; word < x.Length; word++)
                parity ^= x[word] & other.z[word] ^ z[word] & other.x[word];
            return BitOperations.PopCount(parity) % 2 == 1;
        }

        public void MultiplyBy(Operator other)
        {
            Bits.Xor(x, other.x);
            Bits.Xor(z, other.z);
        }

        public IEnumerable<int> Columns() => Enumerable.Range(0, 2 * qubitCount)
            .Where(column => Bits.Get(column < qubitCount ? x : z, column % qubitCount));
    }
}

using CsCheck;
using DemDecoding.Graphs;
using DemDecoding.Search;

namespace DemDecoding.Tests;

public class EliminationTests
{
    [Fact]
    public void AgreesWithTextbookElimination() => ForRandomSystems((system, elimination, random) =>
    {
        var basis = new List<HashSet<int>>();
        var free = Enumerable.Range(0, system.Checks.ColumnCount).Where(c => !Extend(basis, system.Sum([c])));
        Assert.Equal(free, elimination.Tableau.FreeColumns.ToArray());

        int[] syndrome = [.. Enumerable.Range(0, system.Checks.RowCount).Where(_ => random.Next(8) == 0)];
        Assert.Equal(!Extend(basis, [.. syndrome]), elimination.Run([.. Enumerable.Range(0, system.Checks.ColumnCount)], syndrome));
    });

    [Fact]
    public void SolutionsAndCyclesHold() => ForRandomSystems((system, elimination, random) =>
    {
        var syndrome = system.Sum(Enumerable.Range(0, system.Checks.ColumnCount).Where(_ => random.Next(3) == 0));
        Assert.True(elimination.Run([.. Enumerable.Range(0, system.Checks.ColumnCount)], [.. syndrome]));
        var tableau = elimination.Tableau;
        var solution = Columns(tableau, tableau.Solution);
        Assert.Equal(syndrome, system.Sum(solution));
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            int[] cycle = [tableau.FreeColumns[free], .. Columns(tableau, tableau.Cycle(free))];
            Assert.Empty(system.Sum(cycle));
            Assert.Equal(system.Signature(cycle), tableau.CycleSignatures[free]);
        }
    });

    [Fact]
    public void OnlyColumnsAtTheBlamedChecksCanHelp() => ForRandomSystems((system, elimination, random) =>
    {
        var some = Enumerable.Range(0, system.Checks.ColumnCount).Take(system.Checks.RowCount / 3).ToArray();
        int[] syndrome =
            [.. Enumerable.Range(0, system.Checks.RowCount).Where(check => check == 0 || random.Next(8) == 0)];
        bool solved = elimination.Run(some, syndrome);
        var blamed = new IntList();
        if (!solved)
            elimination.AppendUnmetChecks(blamed);

        int[] checks = blamed.Span.ToArray();
        var elsewhere = Enumerable.Range(0, system.Checks.ColumnCount).Where(c => !system.Sum([c]).Overlaps(checks));
        Assert.Equal(solved, checks.Length == 0);
        Assert.Equal(solved, elimination.Run([.. some.Union(elsewhere)], syndrome));
    });

    private static void ForRandomSystems(Action<RandomSystem, Elimination, Random> check) =>
        Gen.Select(Gen.Int, Gen.OneOf(Gen.Int[1, 70], Gen.Int[1, 600]), Gen.Int[0, 700]).ForEach(
            cases: 40,
            (seed, rows, columns) =>
            {
                var random = new Random(seed);
                var system = new RandomSystem(random, rows, columns);
                var elimination = new Elimination(new PackedColumns(system.Checks, system.Signatures));
                int[] all = [.. Enumerable.Range(0, columns)];
                foreach (int[] order in new[] { [.. all.Reverse()], all })
                    elimination.Run(order, []);

                check(system, elimination, random);
            });

    private static List<int> Columns(Tableau tableau, ReadOnlySpan<ulong> slots)
    {
        var columns = new List<int>();
        foreach (int slot in Bits.Ones(slots))
            columns.Add(tableau.PivotColumns[slot]);
        return columns;
    }

    /// <summary>Adds a vector to a basis unless the basis spans it.</summary>
    private static bool Extend(List<HashSet<int>> basis, HashSet<int> vector)
    {
        foreach (var member in basis.Where(member => vector.Contains(member.Min())))
            vector.SymmetricExceptWith(member);
        if (vector.Count > 0)
            basis.Add(vector);
        return vector.Count > 0;
    }

    private sealed class RandomSystem(Random random, int rows, int columns)
    {
        public SparseBinaryMatrix Checks { get; } = SparseBinaryMatrix.FromColumns(
            rows, Enumerable.Range(0, columns).Select(_ => new int[random.Next(5)].Select(_ => random.Next(rows))));

        public ulong[] Signatures { get; } = [.. Enumerable.Range(0, columns).Select(_ => (ulong)random.Next(16))];

        public ulong Signature(IEnumerable<int> chosen) => chosen.Aggregate(0UL, (sum, c) => sum ^ Signatures[c]);

        public HashSet<int> Sum(IEnumerable<int> chosen)
        {
            var sum = new HashSet<int>();
            foreach (int column in chosen)
                sum.SymmetricExceptWith(Checks.Column(column).ToArray());
            return sum;
        }
    }
}

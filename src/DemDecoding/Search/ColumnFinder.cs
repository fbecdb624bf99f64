using DemDecoding.Sectors;

namespace DemDecoding.Search;

/// <summary>Finds the column that flips given checks and observables. Immutable, and shared between threads.</summary>
internal sealed class ColumnFinder
{
    /// <summary>Signatures hash the numbers of observables, so those of checks start beyond them.</summary>
    private const ulong PastObservables = 1UL << 32;

    private readonly Fingerprints table;

    public ColumnFinder(Graph graph)
    {
        (table, Prints) = (new Fingerprints(graph.ColumnCount), [.. graph.Signatures]);
        for (int column = 0; column < Prints.Length; column++)
        {
            foreach (int check in graph.Checks.Column(column))
                Prints[column] ^= Hash.Of(PastObservables + (ulong)check);
            table.Intern(Prints[column], column);
        }
    }

    /// <summary>The fingerprint of each column. That of a sum of columns is the XOR of theirs.</summary>
    public ulong[] Prints { get; }

    /// <summary>The column with this fingerprint, or -1.</summary>
    public int Find(ulong fingerprint) => table.Find(fingerprint);
}

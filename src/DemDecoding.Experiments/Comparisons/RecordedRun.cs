using System.Buffers.Binary;
using System.Security.Cryptography;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>
/// Compares decoders on recorded shots, and adds the counts to a statistics file, once. A run is known by its first
/// shots that have a detection event, whatever its file's name or format, and however many later shots are taken.
/// </summary>
/// <param name="Blocks">The shots, in order.</param>
/// <param name="Statistics">The file that gets the counts, if any.</param>
internal sealed record RecordedRun(IEnumerable<ShotBlock> Blocks, string? Statistics)
{
    private const int TellingShots = 64;

    /// <summary>Whether these are only its first shots, so that stored predictions may go on past them.</summary>
    public bool IsCutShort { get; init; }

    /// <exception cref="InvalidInputException">
    /// There are no shots, predictions are for another number of them, or the file already counts them. Nothing has
    /// been added.
    /// </exception>
    public Comparison Compare(SweepPoint point, int threads, Action<string> warn, CancellationToken cancellation)
    {
        // This keeps the rows from being added to those of simulated shots of the same circuit.
        point = new SweepPoint(point);
        if (Statistics is not null)
            point.Metadata.TryAdd("source", "recorded");

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var comparison = Comparison.Run(point, Hashed(hash), threads, warn, cancellation);
        if (comparison.Totals is not [var first, ..])
            return comparison;
        if (first.Shots == 0)
            throw new InvalidInputException("There are no shots to compare the decoders on.");
        foreach (var stored in IsCutShort ? [] : point.Decoders.OfType<StoredPredictions>())
            stored.RequireCount(first.Shots);
        if (Statistics is not null)
            Add(comparison.Totals, Statistics, Convert.ToHexStringLower(hash.GetCurrentHash().AsSpan(0, 8)), warn);
        return comparison;
    }

    private static void Add(IReadOnlyList<Tally> rows, string path, string digest, Action<string> warn)
    {
        string mark = $"{Tally.SeedPrefix}recorded-{digest}";
        using var journal = Journal.Open(path, warn);
        if (rows.FirstOrDefault(row => journal.Earlier[row.StrongId]?.Seeds.Contains(mark) == true) is { } repeated)
        {
            throw new InvalidInputException($"{path} already counts these shots for {repeated.Decoder} at "
                + $"{repeated.Metadata}. They would count twice, so nothing was added.");
        }

        journal.Append(rows.Select(row => row with { CustomCounts = row.CustomCounts.Add(mark, row.Shots) }));
    }

    private IEnumerable<ShotBlock> Hashed(IncrementalHash hash)
    {
        var (number, hashed) = (new byte[sizeof(long)], 0);
        foreach (var block in Blocks)
        {
            for (int shot = 0; shot < block.Count && hashed < TellingShots; shot++)
            {
                if (!block.DetectionEvents[shot].ContainsAnyExcept((byte)0))
                    continue;
                BinaryPrimitives.WriteInt64LittleEndian(number, block.Start + shot);
                hash.AppendData(number);
                hash.AppendData(block.DetectionEvents[shot]);
                hashed++;
            }

            yield return block;
        }
    }
}

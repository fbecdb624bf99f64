using System.Buffers.Binary;
using System.Security.Cryptography;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>
/// Adds the counts of recorded shots to a statistics file, once. A run is known by its first shots that have a
/// detection event, whatever its file's name or format, and however many of its later shots are taken.
/// </summary>
internal sealed class RecordedRun : IDisposable
{
    /// <summary>Keeps these rows from being added to those of simulated shots of the same circuit.</summary>
    public const string MetadataKey = "source", MetadataValue = "recorded";

    private const int TellingShots = 64;

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private int hashed;

    public ShotBlock Note(ShotBlock block)
    {
        Span<byte> number = stackalloc byte[sizeof(long)];
        for (int shot = 0; shot < block.Count && hashed < TellingShots; shot++)
        {
            if (!block.DetectionEvents[shot].ContainsAnyExcept((byte)0))
                continue;
            BinaryPrimitives.WriteInt64LittleEndian(number, block.Start + shot);
            hash.AppendData(number);
            hash.AppendData(block.DetectionEvents[shot]);
            hashed++;
        }

        return block;
    }

    /// <exception cref="InvalidInputException">A row already counts these shots. Nothing has been added.</exception>
    public void AddTo(string path, IReadOnlyList<Tally> rows, Action<string> warn)
    {
        string mark = $"{Tally.SeedPrefix}recorded-{Convert.ToHexStringLower(hash.GetCurrentHash().AsSpan(0, 8))}";
        using var journal = Journal.Open(path, warn);
        if (rows.FirstOrDefault(row => journal.Earlier[row.StrongId]?.Seeds.Contains(mark) == true) is { } repeated)
        {
            throw new InvalidInputException($"{path} already counts these shots for {repeated.Decoder} at "
                + $"{repeated.Metadata}. They would count twice, so nothing was added.");
        }

        journal.Append(rows.Select(row => row with { CustomCounts = row.CustomCounts.Add(mark, row.Shots) }));
    }

    public void Dispose() => hash.Dispose();
}

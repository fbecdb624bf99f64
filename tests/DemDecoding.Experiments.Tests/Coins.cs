using System.Collections.Concurrent;
using System.Text.Json.Nodes;

namespace DemDecoding.Experiments.Tests;

/// <summary>
/// Shots that carry a 64-bit serial number, and whose observable flips if its low byte is below a bound.
/// </summary>
internal sealed class Coins(int bound) : IShotSource
{
    public int DetectorCount => 64;

    public int ObservableCount => 1;

    public string Definition => $"coins {bound}";

    public static SweepPoint Point(int bound, params IBatchDecoder[] decoders) =>
        new(new Coins(bound), new JsonObject { ["d"] = 3, ["p"] = bound / 256.0 }, decoders);

    public void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables)
    {
        var random = new Random(seed.GetHashCode());
        random.NextBytes(detectionEvents.Bytes.Span);
        for (int shot = 0; shot < observables.ShotCount; shot++)
            observables[shot, 0] = detectionEvents[shot][0] < bound;
    }
}

/// <summary>Predicts a flip below its own bound, and remembers each shot that it was given.</summary>
internal sealed class Guesser(string name, int bound = 0) : IBatchDecoder
{
    public ConcurrentQueue<ulong> Seen { get; } = new();

    public string Name => name;

    public string Settings { get; init; } = "";

    public bool IsExclusive { get; init; }

    public Action BeforeBlock { get; init; } = () => { };

    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation)
    {
        BeforeBlock();
        cancellation.ThrowIfCancellationRequested();
        for (int shot = 0; shot < predictions.ShotCount; shot++)
        {
            Seen.Enqueue(BitConverter.ToUInt64(detectionEvents[shot]));
            predictions[shot, 0] = detectionEvents[shot][0] < bound;
        }
    }
}

using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Shots;

namespace DemDecoding.Experiments.Statistics;

/// <summary>A row of sinter's CSV: what one decoder did with some shots of one experiment.</summary>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="StrongId">Rows add up exactly when this is equal.</param>
/// <param name="Metadata">What describes the experiment.</param>
internal sealed record Tally(string Decoder, string StrongId, Metadata Metadata)
{
    /// <summary>Begins the name of a custom count that says how many shots came from one chosen seed.</summary>
    public const string SeedPrefix = "seed=";

    public long Shots { get; init; }

    public long Errors { get; init; }

    public long Discards { get; init; }

    public double Seconds { get; init; }

    public ImmutableSortedDictionary<string, long> CustomCounts { get; init; } =
        ImmutableSortedDictionary.Create<string, long>(StringComparer.Ordinal);

    /// <summary>The shots that the logical error rate is a fraction of.</summary>
    public long Kept => Shots - Discards;

    public IEnumerable<string> Seeds =>
        CustomCounts.Keys.Where(name => name.StartsWith(SeedPrefix, StringComparison.Ordinal));

    /// <summary>The shots in which each observable was wrong; empty if there is no such count.</summary>
    public long[] ErrorsByObservable()
    {
        var masks = CustomCounts.Where(count => count.Key.StartsWith(MistakeMasks.Prefix, StringComparison.Ordinal))
            .ToDictionary();
        int observables = masks.Keys.Select(key => key.Length - MistakeMasks.Prefix.Length).DefaultIfEmpty().Min();
        return [.. Enumerable.Range(0, observables).Select(observable => MistakeMasks.OfObservable(observable, masks))];
    }

    /// <summary>The row of no shots for a decoder at a point.</summary>
    public static Tally Empty(SweepPoint point, IBatchDecoder decoder)
    {
        var described = point.Metadata.DeepClone().AsObject();
        if (decoder.Settings.Length > 0)
            described[Metadata.SettingsKey] = decoder.Settings;
        if (point.PostselectedDetectors.Count > 0)
            described.TryAdd(Metadata.PostselectionKey, "detectors");
        if (point.PostselectedObservables.Count > 0)
            described.TryAdd(Metadata.ObservablePostselectionKey, string.Join(' ', point.PostselectedObservables));

        // A row that does not state its observables is read as having k of them, or else one.
        if (point.Source is ICodeSource code)
            described.TryAdd("k", code.LogicalQubitCount);
        else if (point.Source.ObservableCount > 1 || new Metadata(described).Number("k") > 1)
            described.TryAdd(Metadata.ObservablesKey, point.Source.ObservableCount);
        if (point.Source is ICircuitSource circuit && !QubitCount.IsKnown(new Metadata(described)))
            described[Metadata.QubitsKey] = circuit.QubitCount;

        var metadata = new Metadata(described);
        string[] identity =
        [
            decoder.Name, metadata.Json, point.Source.Definition,
            .. point.PostselectedDetectors.Select(detector => $"D{detector}"),
            .. point.PostselectedObservables.Select(observable => $"L{observable}"),
            .. point.Source is ModelShotSource && decoder is IDetailedDecoder { ModelDigest: { } digest }
                ? [digest]
                : Array.Empty<string>(),
            .. point.DecodingModel is { } model ? [model] : Array.Empty<string>(),
        ];
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', identity)));
        return new Tally(decoder.Name, Convert.ToHexStringLower(hash), metadata);
    }

    public static Tally operator +(Tally left, Tally right) => left with
    {
        Shots = checked(left.Shots + right.Shots),
        Errors = left.Errors + right.Errors,
        Discards = left.Discards + right.Discards,
        Seconds = left.Seconds + right.Seconds,
        CustomCounts = left.CustomCounts.SetItems(right.CustomCounts.Select(count =>
            KeyValuePair.Create(count.Key, checked(count.Value + left.CustomCounts.GetValueOrDefault(count.Key))))),
    };
}

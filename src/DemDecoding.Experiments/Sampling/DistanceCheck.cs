using DemDecoding.Distances;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sampling;

/// <summary>Looks briefly for a logical error that is lighter than the distance in a point's metadata.</summary>
internal static class DistanceCheck
{
    /// <summary>A larger model is not searched, so that a long memory can stay rolled up for windows.</summary>
    private const int MostErrors = 1 << 21;

    /// <summary>A warning if there is one, or else nothing.</summary>
    public static string[] Of(SweepPoint point)
    {
        if (new Metadata(point.Metadata).Number("d") is not { } stated || ModelOf(point) is not { } model)
            return [];
        int limit = (int)Math.Clamp(stated, 0, int.MaxValue), first = limit;
        var search = new LogicalSearch(model.CheckMatrix, model.ObservableMatrix, seed: 0);
        foreach (int[] logical in search.LighterThan(() => limit, DistanceOptions.Quick.MaxTries!.Value, default))
            limit = logical.Length;
        return limit == first ? [] :
        [
            $"Its distance is {(search.LowerBound < limit ? "at most " : "")}{limit}, but its metadata says d={first}. "
            + "Its rate will fall more slowly than that suggests. 'demdec distance' shows the faults.",
        ];
    }

    /// <summary>Null if there is none, or if it cannot be built, which does not stop other decoders.</summary>
    private static DetectorErrorModel? ModelOf(SweepPoint point)
    {
        try
        {
            var model = point.KnownModel;
            return model is { ErrorCount: <= MostErrors, ColumnCount: > 0 } ? model : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}

namespace DemDecoding.Experiments;

/// <summary>What a comparison on recorded shots takes in besides them, and where its counts go.</summary>
public sealed class RecordedOptions
{
    /// <summary>What other decoders predicted for these shots, by name. They join the table and its pairs.</summary>
    public IDictionary<string, ShotBatch> Predictions { get; } = new OrderedDictionary<string, ShotBatch>();

    /// <summary>A file in sinter's CSV format to add the counts to, in rows marked <c>source=recorded</c>.</summary>
    public string? StatisticsPath { get; init; }

    /// <summary>The number of threads. 1, the default, gives the truest times, and 0 uses every core.</summary>
    public int Threads { get; init => field = Arguments.Checked(value, value >= 0, "Threads", "at least 0"); } = 1;

    /// <summary>Told of what is odd but no reason to stop, such as shots that look like raw measurements.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;
}

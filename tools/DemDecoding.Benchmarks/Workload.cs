namespace DemDecoding.Benchmarks;

/// <summary>
/// The model that <c>DEMDEC_BENCHMARK_MODEL</c> names, or else the largest fixture, and shots sampled from it.
/// </summary>
internal static class Workload
{
    public const int Shots = 4096;

    public static string ModelPath { get; } =
        Environment.GetEnvironmentVariable("DEMDEC_BENCHMARK_MODEL") ?? Path.Combine(
            "dem-fixtures", "surface-d7", "model.dem");

    public static DetectorErrorModel Model { get; } = DetectorErrorModel.Load(ModelPath);

    public static ShotBatch Events { get; } = Sample();

    private static ShotBatch Sample()
    {
        var events = new ShotBatch(Shots, Model.DetectorCount);
        new ModelSampler(Model, seed: 1).Sample(events, new ShotBatch(Shots, Model.ObservableCount));
        return events;
    }
}

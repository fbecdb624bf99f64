namespace DemDecoding.Tests;

/// <summary>A model and shots that Stim made.</summary>
internal sealed class Fixture
{
    private readonly string name;

    public Fixture(string name)
    {
        this.name = name;
        Model = DetectorErrorModel.Load(Repository.Fixture(name, "model.dem"));
        Events = Read("dets.b8", Model.DetectorCount);
        Truth = Flips("obs.b8");
    }

    public DetectorErrorModel Model { get; }

    public ShotBatch Events { get; }

    public ShotBatch Truth { get; }

    public ShotBatch Flips(string file) => Read(file, Model.ObservableCount);

    /// <summary>Decodes the first shots, by default all of them, a batch at a time.</summary>
    public (ShotBatch Predictions, double[] Gaps) Decode(
        Decoder decoder, int? shots = null, int batch = int.MaxValue, int threads = 0)
    {
        var predictions = new ShotBatch(shots ?? Events.ShotCount, Model.ObservableCount);
        var gaps = new double[predictions.ShotCount];
        for (int start = 0, count; start < gaps.Length; start += count)
        {
            count = Math.Min(batch, gaps.Length - start);
            decoder.DecodeBatch(
                Events.Slice(start, count), predictions.Slice(start, count), gaps.AsMemory(start, count), threads);
        }

        return (predictions, gaps);
    }

    private ShotBatch Read(string file, int bits)
    {
        using var reader = ShotReader.Open(Repository.Fixture(name, file), ShotFormat.B8, bits, 0);
        return reader.ReadToEnd();
    }
}

namespace DemDecoding.Tests;

public sealed class ModelSamplerTests
{
    private static readonly (double Probability, int Bits)[] Errors =
        [(0.01, 0b00011), (0.2, 0b10110), (0.5, 0b00100), (0.9, 0b11000), (1, 0b00001), (1e-30, 0b01111), (0.03, 0b01001)];

    /// <summary>Bits 0 to 3 are detectors, and bit 4 is the observable.</summary>
    private static readonly DetectorErrorModel Model = DetectorErrorModel.FromMatrices(
        SparseBinaryMatrix.FromColumns(
            4, Errors.Select(error => Enumerable.Range(0, 4).Where(bit => (error.Bits >> bit & 1) != 0))),
        SparseBinaryMatrix.FromColumns(1, Errors.Select(error => Enumerable.Range(0, error.Bits >> 4))),
        [.. Errors.Select(error => error.Probability)]);

    [Fact]
    public void EveryOutcomeIsAsFrequentAsBruteForceSays()
    {
        const int Shots = 400_000;
        var chances = new double[32];
        chances[0] = 1;
        foreach (var (probability, bits) in Errors)
            chances = [.. chances.Select((chance, outcome) => chance * (1 - probability) + chances[outcome ^ bits] * probability)];

        ShotBatch events = new(Shots, 4), flips = new(Shots, 1);
        new ModelSampler(Model, seed: 5).Sample(events, flips);
        var counts = new int[32];
        for (int shot = 0; shot < Shots; shot++)
            counts[events[shot][0] | flips[shot][0] << 4]++;
        foreach (var (count, chance) in counts.Zip(chances))
            Assert.Equal(chance * Shots, count, 4 * Math.Sqrt(chance * Shots));
    }

    /// <summary>People publish seeds. These are the last of the shots that the first version drew.</summary>
    [Fact]
    public void ASeedKeepsItsShotsAlsoInASamplerThatSharesTables()
    {
        var model = DetectorErrorModel.Parse("error(0.1) D0 L0\nerror(0.7) D0 D1\nerror(0.02) D1 D2\nerror(0.3) D2");
        foreach (var sampler in new[] { new ModelSampler(model, seed: 7), new ModelSampler(model, 1).Reseeded(7) })
        {
            var events = new ShotBatch(1000, 3);
            sampler.Sample(events, new ShotBatch(1000, 1));
            Assert.Equal([0, 4, 0, 3, 7, 7, 6, 3, 3, 4, 3, 3], events.Bytes[^12..].ToArray());
        }
    }

    [Fact]
    public void BatchesDoNotChangeTheShots()
    {
        ShotBatch whole = new(100, 4), parts = new(100, 4), flips = new(100, 1);
        new ModelSampler(Model, seed: 1).Sample(whole, flips);
        var sampler = new ModelSampler(Model, seed: 1);
        sampler.Sample(parts.Slice(0, 37), flips.Slice(0, 37));
        sampler.Sample(parts.Slice(37, 63), flips.Slice(37, 63));
        Assert.Equal(0, whole.CountDifferentShots(parts));
    }

    [Fact]
    public void DetectorsFireAsOftenAsInStimsShotsOfTheCircuit()
    {
        var model = DetectorErrorModel.Load(Repository.Fixture("surface-d5", "model.dem"));
        using var reader =
            ShotReader.Open(Repository.Fixture("surface-d5", "dets.b8"), ShotFormat.B8, model.DetectorCount, 0);
        ShotBatch stims = reader.ReadToEnd(), ours = new(stims.ShotCount, model.DetectorCount);
        new ModelSampler(model, seed: 1).Sample(ours, new ShotBatch(ours.ShotCount, 1));
        for (int detector = 0; detector < model.DetectorCount; detector++)
        {
            int Fired(ShotBatch shots) => Enumerable.Range(0, shots.ShotCount).Count(shot => shots[shot, detector]);
            Assert.Equal(Fired(stims), Fired(ours), 4 * Math.Sqrt(2 * Fired(stims)));
        }
    }
}

namespace DemDecoding.Tests;

/// <summary>A surface code of 63 rounds, whose shots are in doubt at some levels and not at others.</summary>
public class LongMemoryTests
{
    private const int Shots = 120;

    private readonly DetectorErrorModel model;
    private readonly ShotBatch events, truth = new(Shots, 1);

    public LongMemoryTests()
    {
        string text = File.ReadAllText(Repository.Fixture("surface-d7", "model.dem"));
        var noisy = DetectorErrorModel.Parse(text.Replace("repeat 2 {", "repeat 30 {", StringComparison.Ordinal));
        double[] priors = [.. noisy.Priors.ToArray().Select(prior => prior / 2)];
        model = DetectorErrorModel.FromMatrices(noisy.CheckMatrix, noisy.ObservableMatrix, priors);
        events = new ShotBatch(Shots, model.DetectorCount);
        new ModelSampler(model, seed: 1).Sample(events, truth);
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("accurate")]
    public void ACorrectionExplainsBothSectorsAndChangesNoPrediction(string preset)
    {
        var decoder = new Decoder(model, DecoderOptions.FromPreset(preset));
        var plain = new ShotBatch(Shots, 1);
        decoder.DecodeBatch(events, plain);
        Assert.InRange(plain.CountDifferentShots(truth), 0, 3);

        var stages = new HashSet<DecodingStage>();
        foreach (var (shot, prediction) in Answers.Unpack(events).Zip(Answers.Unpack(plain)).Reverse())
        {
            var result = decoder.DecodeDetailed(shot);
            int[] fired = [.. Enumerable.Range(0, shot.Length).Where(detector => shot[detector])];
            Assert.Equal(fired, model.CheckMatrix.Times(result.Mechanisms));
            Assert.Equal(prediction, result.Observables);
            stages.Add(result.Stage);
        }

        Assert.Equal(63 * 48, model.DetectorCount);
        Assert.Contains(DecodingStage.Ensemble, stages);
    }
}

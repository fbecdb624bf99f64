namespace DemDecoding.Tests;

/// <summary>A surface code of 63 rounds, whose shots are in doubt in some layers and not at others.</summary>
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

    /// <summary>The events around a window are explained before the rest, and cut off from them.</summary>
    [Fact]
    public void ACorrectionThatWasCompletedInPiecesIsAboutAsLightAsTheError()
    {
        var (random, priors) = (new Random(2), model.Priors.ToArray().Select(prior => prior / 2).ToArray());
        var quiet = DetectorErrorModel.FromMatrices(model.CheckMatrix, model.ObservableMatrix, priors);
        var decoder = new Decoder(quiet);
        double WeightOf(IEnumerable<int> errors) => errors.Sum(error => Math.Log(1 / priors[error] - 1));
        List<double> ratios = [];
        for (int shot = 0; shot < 400; shot++)
        {
            int[] error = [.. Enumerable.Range(0, priors.Length).Where(each => random.NextDouble() < priors[each])];
            var fired = quiet.CheckMatrix.Times(error).ToHashSet();
            var result = decoder.DecodeDetailed([.. Enumerable.Range(0, quiet.DetectorCount).Select(fired.Contains)]);
            Assert.Equal(fired.Order(), quiet.CheckMatrix.Times(result.Mechanisms));
            ratios.Add(WeightOf(result.Mechanisms) / WeightOf(error));
        }

        Assert.InRange(ratios.Average(), 0.9, 1);
        Assert.InRange(ratios.Max(), 0.9, 1.1);
    }
}

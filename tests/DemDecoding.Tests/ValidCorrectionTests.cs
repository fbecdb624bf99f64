namespace DemDecoding.Tests;

/// <summary>Every correction gives its shot and its prediction, whatever the model and however it is decoded.</summary>
public class ValidCorrectionTests
{
    private const int Models = 60, Shots = 16;

    [Theory]
    [InlineData("fast", false, false)]
    [InlineData("fast", false, true)]
    [InlineData("fast", true, false)]
    [InlineData("fast", true, true)]
    [InlineData("accurate", false, false)]
    [InlineData("accurate", false, true)]
    [InlineData("accurate", true, false)]
    [InlineData("accurate", true, true)]
    public void OnRandomModelsOfManySectors(string preset, bool hasWindows, bool hasPriors)
    {
        for (int seed = 0; seed < Models; seed++)
        {
            var random = new Random(seed);
            int rounds = seed % 10 == 0 ? 60 : random.Next(1, 8);
            var tangled = new TangledModel(random, sectors: random.Next(2, 6), length: random.Next(1, 5), rounds);
            var windows = hasWindows ? new SlidingWindows(random.Next(3, 6), commit: random.Next(1, 3)) : null;
            var decoder = new Decoder(tangled.Model, DecoderOptions.FromPreset(preset) with { Windows = windows });
            double[][] priors =
                [.. Enumerable.Range(0, Shots).Select(_ => hasPriors ? tangled.OtherPriors(random) : tangled.Priors)];

            // A window may commit what leaves the next no way out, unless every error stays possible.
            if (hasWindows)
                priors = [.. priors.Select(row => row.Select(prior => Math.Clamp(prior, 1e-4, 0.9)).ToArray())];
            bool[][] shots = [.. priors.Select(row => tangled.Events(TangledModel.Sample(random, row)))];
            double[]? table = hasPriors ? [.. priors.SelectMany(row => row)] : null;

            var answers = Answers.Of(decoder, shots, table);
            var plain = new ShotBatch(Shots, tangled.Model.ObservableCount);
            decoder.DecodeBatchDetailed(Answers.Pack(shots), plain, new BatchDetails { Priors = table });

            Assert.Equal(answers.Predictions, Answers.Unpack(plain));
            for (int shot = 0; shot < Shots; shot++)
            {
                int[] correction = answers.Corrections[shot];
                Assert.Equal(shots[shot], tangled.Events(correction));
                Assert.Equal(TangledModel.Mask(answers.Predictions[shot]), tangled.Class(correction));
                Assert.DoesNotContain(correction, error => priors[shot][error] == 0);
            }
        }
    }
}

namespace DemDecoding.Tests;

/// <summary>The decoder's answers against brute force, the sampled errors and PyMatching.</summary>
public class DecoderAccuracyTests
{
    [Fact]
    public void AnOrderAboveTheFreeColumnsFindsTheLightestCorrection()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 10; trial++)
        {
            var listed = ListedModel.Random(random, detectors: 6, errors: 12, mostPrior: 0.3);
            var options = DecoderOptions.Fast.WithoutSums() with { Order = 1000, Theta = 1 };
            var decoder = new Decoder(listed.Model, options);
            foreach (var explanations in BySyndrome(listed))
            {
                var result = decoder.DecodeDetailed(listed.Events(explanations.First()));
                Assert.Equal(explanations.Min(listed.Weight), result.Weight, tolerance: 0.01);
            }
        }
    }

    [Theory]
    [InlineData("fast", 0.005, DecodingStage.Local)]
    [InlineData("fast", 0.03, DecodingStage.Search)]
    [InlineData("accurate", 0.03, DecodingStage.Ensemble)]
    public void ALongModelIsSolvedClusterByCluster(string preset, double prior, DecodingStage expected)
    {
        var random = new Random(3);
        var listed = ListedModel.Repetition(distance: 7, rounds: 200, prior);
        var decoder = new Decoder(listed.Model, DecoderOptions.FromPreset(preset));
        var stages = new List<DecodingStage>();
        double excess = 0;
        for (int shot = 0; shot < 20; shot++)
        {
            int[] truth = listed.Sample(random);
            var result = decoder.DecodeDetailed(listed.Events(truth));
            AssertExplains(listed, listed.Events(truth), result);
            excess += result.Weight - listed.Weight(truth);
            stages.Add(result.Stage);
        }

        Assert.Contains(expected, stages);
        Assert.InRange(excess / 20, double.NegativeInfinity, 1);
    }

    [Theory]
    [InlineData("fast", 0.998, 1)]
    [InlineData("fast", 0.5, 0)]
    [InlineData("fast", 1, 2)]
    [InlineData("accurate", 0.9, null)]
    [InlineData("paper", 0.99, 2)]
    public void EveryCorrectionReproducesItsSyndrome(string preset, double theta, int? order)
    {
        var random = new Random(4);
        var listed = ListedModel.Random(random, detectors: 60, errors: 160, mostPrior: 0.1);
        var decoder =
            new Decoder(listed.Model, DecoderOptions.FromPreset(preset) with { Theta = theta, Order = order });
        for (int shot = 0; shot < 25; shot++)
        {
            bool[] events = listed.Events(listed.Sample(random));
            AssertExplains(listed, events, decoder.DecodeDetailed(events));
        }
    }

    [Theory]
    [InlineData("surface-d3")]
    [InlineData("surface-d5")]
    [InlineData("surface-d7")]
    public void BeatsCorrelatedMatchingOnStimsShots(string name)
    {
        var fixture = new Fixture(name);
        var (predictions, gaps) = fixture.Decode(new Decoder(fixture.Model));
        int mistakes = predictions.CountDifferentShots(fixture.Truth);
        Assert.InRange(mistakes, 1, fixture.Flips("correlated.b8").CountDifferentShots(fixture.Truth) - 1);

        var surerHalf = Enumerable.Range(0, gaps.Length).OrderByDescending(shot => gaps[shot]).Take(gaps.Length / 2);
        Assert.InRange(surerHalf.Count(shot => predictions[shot, 0] != fixture.Truth[shot, 0]), 0, mistakes / 5);
    }

    [Theory]
    [InlineData("colour-d5")]
    [InlineData("bicycle-72")]
    public void CircuitsWithHyperedgesAreDecodedFarBetterThanByThePapersMethod(string name)
    {
        var fixture = new Fixture(name);
        var (events, truth) = (fixture.Events.Slice(0, 2048), fixture.Truth.Slice(0, 2048));
        int Mistakes(DecoderOptions options)
        {
            var predictions = new ShotBatch(truth.ShotCount, truth.BitsPerShot);
            new Decoder(fixture.Model, options).DecodeBatch(events, predictions);
            return predictions.CountDifferentShots(truth);
        }

        int paper = Mistakes(DecoderOptions.Paper with { Order = 0 }), accurate = Mistakes(DecoderOptions.Accurate);
        Assert.InRange(accurate, 5, 0.7 * paper);
        Assert.InRange(Mistakes(DecoderOptions.Fast), 5, accurate + Math.Sqrt(accurate) + 2);
    }

    /// <summary>At such noise the accurate preset doubts every shot, so it gets the first three rounds.</summary>
    [Theory]
    [InlineData("fast", 0.01, 120)]
    [InlineData("accurate", 0.0001, 60)]
    public void NoTwoFaultsDefeatDistanceFiveAtLowNoise(string preset, double scale, int detectors)
    {
        var noisy = new Fixture("surface-d5").Model;
        int[] kept = [.. Enumerable.Range(0, noisy.ColumnCount).Where(at => noisy.CheckMatrix.Column(at)[^1] < detectors)];
        var model = DetectorErrorModel.FromMatrices(
            SparseBinaryMatrix.FromColumns(detectors, kept.Select(at => noisy.CheckMatrix.Column(at).ToArray())),
            noisy.ObservableMatrix.SelectColumns(kept),
            Array.ConvertAll(kept, at => noisy.Priors[at] * scale));
        Assert.InRange(model.MechanismCount, 10 * detectors, 14 * detectors);
        var decoder = new Decoder(model, DecoderOptions.FromPreset(preset));
        int mistakes = 0;
        for (int first = 1; first < model.MechanismCount; first++)
        {
            ShotBatch events = new(first, model.DetectorCount), truth = new(first, 1), predictions = new(first, 1);
            for (int second = 0; second < first; second++)
            {
                foreach (int fault in (ReadOnlySpan<int>)[first, second])
                {
                    model.CheckMatrix.XorColumnInto(fault, events[second]);
                    model.ObservableMatrix.XorColumnInto(fault, truth[second]);
                }
            }

            decoder.DecodeBatch(events, predictions);
            mistakes += predictions.CountDifferentShots(truth);
        }

        Assert.Equal(0, mistakes);
    }

    private static IEnumerable<IGrouping<string, int[]>> BySyndrome(ListedModel listed) =>
        Enumerable.Range(0, 1 << listed.Errors.Length)
            .Select(
                mask => Enumerable.Range(0, listed.Errors.Length).Where(error => (mask >> error & 1) != 0).ToArray())
            .GroupBy(chosen => string.Concat(listed.Events(chosen)));

    private static void AssertExplains(ListedModel listed, bool[] events, DecodingResult result)
    {
        Assert.Equal(events, listed.Events(result.Mechanisms));
        Assert.Equal(listed.Flips(result.Mechanisms), result.Observables[0]);
        Assert.Equal(listed.Weight(result.Mechanisms), result.Weight, tolerance: 1e-6);
    }
}

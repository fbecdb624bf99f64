namespace DemDecoding.Tests;

/// <summary>Predictions, gaps and posteriors against the true probabilities.</summary>
public class LikelihoodTests
{
    public static TheoryData<string> Presets => ["fast", "accurate"];

    [Theory]
    [InlineData("fast", false)]
    [InlineData("fast", true)]
    [InlineData("accurate", false)]
    [InlineData("accurate", true)]
    public void SmallModelsAreExact(string preset, bool hasPriors)
    {
        const int Shots = 30;
        double ours = 0, best = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var tangled = seed % 2 == 0 ? new TangledModel(random, 4, 2, rounds: 1) : new(random, 2, 2, rounds: 2);
            double[] priors = hasPriors ? tangled.OtherPriors(random) : tangled.Priors;
            double[] noisier = [.. priors.Select(prior => prior is > 0 and < 0.1 ? 0.1 : prior)];
            bool[][] shots = [.. Enumerable.Range(0, Shots).Select(_ => tangled.Events(TangledModel.Sample(random, noisier)))];
            var (exact, predictions) = (new ExactClasses(tangled, priors), new ShotBatch(Shots, 3));
            var details = new BatchDetails
            {
                Priors = hasPriors ? shots.SelectMany(_ => priors).ToArray() : null,
                Gaps = new double[Shots],
                ObservableGaps = new double[3 * Shots],
                Posteriors = new double[priors.Length * Shots],
            };
            new Decoder(tangled.Model, DecoderOptions.FromPreset(preset))
                .DecodeBatchDetailed(Answers.Pack(shots), predictions, details);

            for (int shot = 0; shot < Shots; shot++)
            {
                var (chances, predicted) = (exact.Of(shots[shot]), (int)predictions[shot][0]);
                (ours, best) = (ours + chances[predicted] / chances.Sum(), best + chances.Max() / chances.Sum());
                AssertGap(chances, other => other != predicted, details.Gaps.Span[shot]);
                foreach (int bit in (int[])[0, 1, 2])
                    AssertGap(chances, other => ((other ^ predicted) >> bit & 1) != 0, details.ObservableGaps.Span[3 * shot + bit]);
            }

            for (int error = seed % 5; error < priors.Length; error += 5)
            {
                foreach (var (shot, posterior) in exact.Posteriors(error, shots).Index())
                    Assert.Equal(posterior, details.Posteriors.Span[shot * priors.Length + error], 0.003 * posterior + 1e-9);
            }
        }

        Assert.InRange(ours / best, preset == "fast" ? 0.995 : 0.9999, 1 + 1e-9);
    }

    [Theory]
    [InlineData("error(0.5) D0 L0\nerror(0.5) D0", 0)]
    [InlineData("error(0.1) D0 L0\nerror(0.5) D0", 9)]
    [InlineData("error(0.1) D0\nerror(0.2) L0", 4)]
    [InlineData("error(0.1) D0 L0", double.PositiveInfinity)]
    public void TheGapIsFiniteWhereverAnotherClassIsPossible(string text, double odds) => Assert.Equal(
        Math.Max(Math.Log(odds), 0), new Decoder(DetectorErrorModel.Parse(text)).DecodeDetailed([true]).Gap, 0.005);

    /// <summary>The code is perfect, so every syndrome is that of at most three flips.</summary>
    [Fact]
    public void AccurateCorrectsThreeFlipsOfTheGolayCode()
    {
        List<int> columns = [1];
        while (columns.Count < 23)
            columns.Add(columns[^1] << 1 ^ (columns[^1] >> 10 != 0 ? 0b1010_1110_0011 : 0));
        var golay = new ListedModel(columns.Select(
            column => new ListedModel.Error(0.001, [.. Enumerable.Range(0, 11).Where(bit => (column >> bit & 1) != 0)], true)));
        bool[][] shots =
        [
            .. from first in Enumerable.Range(0, 23)
               from second in Enumerable.Range(0, first)
               from third in Enumerable.Range(0, second)
               select golay.Events([first, second, third]),
        ];
        var answers = Answers.Of(new Decoder(golay.Model, DecoderOptions.Accurate), shots);
        Assert.All(answers.Corrections, correction => Assert.Equal(3, correction.Length));
    }

    [Theory]
    [InlineData("surface-d5")]
    [InlineData("colour-d5")]
    public void MistakesAreAsCommonAsTheGapsSay(string name)
    {
        var fixture = new Fixture(name);
        var (predictions, gaps) = fixture.Decode(new Decoder(fixture.Model));
        var plain = new ShotBatch(gaps.Length, 1);
        new Decoder(fixture.Model).DecodeBatch(fixture.Events, plain);
        Assert.Equal(0, plain.CountDifferentShots(predictions));

        foreach (var band in Enumerable.Range(0, gaps.Length).GroupBy(shot => (int)Math.Min(gaps[shot] / 3, 3)))
        {
            AssertAsDue(
                band.Count(shot => predictions[shot, 0] != fixture.Truth[shot, 0]),
                band.Sum(shot => 1 / (1 + Math.Exp(gaps[shot]))));
        }
    }

    /// <summary>The patches have too many observables for the table of an exact sum, yet nothing is left out.</summary>
    [Fact]
    public void GapsAreNotDiscountedWhereTheSumIsWhole()
    {
        var patches = Enumerable.Range(0, 40).Select(patch => $"error(0.2) D{patch} L{patch}\nerror(0.0001) D{patch}");
        var details = new BatchDetails { ObservableGaps = new double[40] };
        new Decoder(DetectorErrorModel.Parse(string.Join('\n', patches)))
            .DecodeBatchDetailed(Answers.Pack([[.. Enumerable.Repeat(true, 40)]]), new(1, 40), details);
        Assert.All(details.ObservableGaps.ToArray(), gap => Assert.Equal(Math.Log(0.25 * 9999), gap, 0.01));
    }

    [Fact]
    public void GapsOfANoisyMemoryHoldOnlyWithTheDiscount()
    {
        const int Shots = 3000;
        var model = ListedModel.Repetition(distance: 13, rounds: 13, prior: 0.07).Model;
        ShotBatch events = new(Shots, model.DetectorCount), truth = new(Shots, 1), predictions = new(Shots, 1);
        new ModelSampler(model, seed: 1).Sample(events, truth);
        (int Seen, double Due) AboveThree(Contracts.Tuning tuning)
        {
            var gaps = new double[Shots];
            new Decoder(model, DecoderOptions.Fast with { Tuning = tuning }).DecodeBatch(events, predictions, gaps);
            int[] sure = [.. Enumerable.Range(0, Shots).Where(shot => gaps[shot] > 3)];
            return (sure.Count(shot => predictions[shot, 0] != truth[shot, 0]), sure.Sum(shot => 1 / (1 + Math.Exp(gaps[shot]))));
        }

        var (seen, due) = AboveThree(Contracts.Tuning.Fast);
        AssertAsDue(seen, due);
        (seen, due) = AboveThree(Contracts.Tuning.Fast with { SureGap = 1e6 });
        Assert.True(seen > 2 * due, $"{seen} mistakes, and {due} due");
    }

    [Fact]
    public void ErrorsOfASurfaceCodeAreAsCommonAsTheirPosteriorsSay()
    {
        const int Shots = 1500;
        var (source, random) = (new Fixture("surface-d5").Model, new Random(1));
        double[] priors = source.Priors.ToArray(), posteriors = new double[Shots * priors.Length];
        var model = DetectorErrorModel.FromMatrices(source.CheckMatrix, source.ObservableMatrix, priors);
        var (events, happened) = (new ShotBatch(Shots, model.DetectorCount), new bool[posteriors.Length]);
        for (int at = 0; at < happened.Length; at++)
        {
            if (happened[at] = random.NextDouble() < priors[at % priors.Length])
                model.CheckMatrix.XorColumnInto(at % priors.Length, events[at / priors.Length]);
        }

        new Decoder(model).DecodeBatchDetailed(events, new(Shots, 1), new BatchDetails { Posteriors = posteriors });

        // Each band is of the chance of the less likely outcome, and a factor of ten wide.
        var (seen, due) = (new int[5], new double[5]);
        foreach (var (posterior, occurred) in posteriors.Zip(happened))
        {
            double rarer = Math.Min(posterior, 1 - posterior);
            int band = (int)Math.Min(-Math.Log10(rarer), 4);
            (seen[band], due[band]) = (seen[band] + (occurred != posterior > 0.5 ? 1 : 0), due[band] + rarer);
        }

        Assert.All(seen.Zip(due), band => AssertAsDue(band.First, band.Second));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void PriorsOfZeroWithTheTrueOnesForEachShotMatchARebuiltDecoder(string preset)
    {
        const int Shots = 3000;
        var fixture = new Fixture("surface-d5");
        var (source, events, truth) = (fixture.Model, fixture.Events.Slice(0, Shots), fixture.Truth.Slice(0, Shots));
        var blank = DetectorErrorModel.FromMatrices(source.CheckMatrix, source.ObservableMatrix, new double[source.MechanismCount]);
        var details = new BatchDetails { Priors = Enumerable.Repeat(source.Priors.ToArray(), Shots).SelectMany(row => row).ToArray() };
        ShotBatch given = new(Shots, 1), rebuilt = new(Shots, 1);
        new Decoder(blank, DecoderOptions.FromPreset(preset)).DecodeBatchDetailed(events, given, details);
        new Decoder(source, DecoderOptions.FromPreset(preset)).DecodeBatch(events, rebuilt);

        Assert.InRange(given.CountDifferentShots(rebuilt), 0, rebuilt.CountDifferentShots(truth) / 5);
    }

    [Fact]
    public void WindowsGainFromTheSum()
    {
        var listed = ListedModel.Repetition(distance: 5, rounds: 24, prior: 0.06);
        ShotBatch events = new(12_000, listed.Model.DetectorCount), truth = new(12_000, 1), predictions = new(12_000, 1);
        new ModelSampler(listed.Model, seed: 1).Sample(events, truth);
        var rounds = Enumerable.Range(0, listed.Model.DetectorCount).Select(detector => detector / 4);
        var options = DecoderOptions.Fast with { Windows = new(12, 6, detectorRounds: rounds) };
        int Mistakes(DecoderOptions settings)
        {
            new Decoder(listed.Model, settings).DecodeBatch(events, predictions);
            return predictions.CountDifferentShots(truth);
        }

        Assert.InRange(Mistakes(options), 1, Mistakes(options.WithoutSums()) - 30);
    }

    /// <summary>Within a factor of two, give or take three standard deviations.</summary>
    private static void AssertAsDue(int seen, double due) =>
        Assert.InRange(seen, due / 2 - 3 * Math.Sqrt(due / 2), 2 * due + 3 * Math.Sqrt(2 * due) + 2);

    private static void AssertGap(double[] chances, Func<int, bool> isWrong, double gap)
    {
        double Sum(bool wrong) => chances.Where((_, found) => isWrong(found) == wrong).Sum();
        Assert.Equal(Math.Max(Math.Log(Sum(wrong: false) / Sum(wrong: true)), 0), gap, 0.01);
    }
}

using DemDecoding.Priors;

namespace DemDecoding.Tests;

/// <summary>Priors that come with each shot, and the answers that are in the terms of the model's own errors.</summary>
public class ShotPriorsTests
{
    public static TheoryData<string> Presets => ["fast", "accurate", "paper"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void AnyProbabilityIsDecodedAsByADecoderBuiltForTheShot(string preset)
    {
        var (random, options) = (new Random(1), DecoderOptions.FromPreset(preset));
        double Prior() => random.Next(8) switch { 0 => 0, 1 => 1, 2 => 0.5, 3 => 0.9, _ => 0.2 * random.NextDouble() };
        int same = 0;
        for (int trial = 0; trial < 30; trial++)
        {
            // Some errors are repeated, so that they merge, and some have no detector.
            var errors = ListedModel.Random(random, detectors: 8, errors: 14, mostPrior: 0.2).Errors;
            var listed = new ListedModel(errors.Concat(errors[..5]).Append(new(0, [], true))
                .Select(error => error with { Prior = Prior() }));
            int[] named = [.. Enumerable.Range(0, listed.Errors.Length).OrderBy(_ => random.Next()).Take(12)];
            double[][] rows = [.. Enumerable.Range(0, 10).Select(_ => named.Select(_ => Prior()).ToArray())];
            var own = Array.ConvertAll(rows, row => WithPriors(listed, named, row));
            bool[][] shots = Array.ConvertAll(own, model => model.Events(model.Sample(random)));

            var answers =
                Answers.Of(new Decoder(listed.Model, options), shots, [.. rows.SelectMany(row => row)], named);
            for (int shot = 0; shot < shots.Length; shot++)
            {
                int[] chosen = answers.Corrections[shot];
                Assert.Equal(shots[shot], listed.Events(chosen));
                Assert.Equal([listed.Flips(chosen)], answers.Predictions[shot]);
                Assert.All(
                    own[shot].Errors.Index(), e => Assert.NotEqual(chosen.Contains(e.Index) ? 0 : 1, e.Item.Prior));
                double rebuilt = new Decoder(own[shot].Model, options).DecodeDetailed(shots[shot]).Weight;
                same += Math.Abs(rebuilt - answers.Weights[shot]) < 1e-6 ? 1 : 0;
            }
        }

        Assert.InRange(same, 285, 300);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void ErasuresAreCorrectedUpToTheDistanceThoughTheModelRulesThemOut(string preset)
    {
        var listed = ListedModel.Repetition(distance: 7, rounds: 1, prior: 0);
        var decoder = new Decoder(listed.Model, DecoderOptions.FromPreset(preset));
        var random = new Random(2);
        for (int trial = 0; trial < 50; trial++)
        {
            double[] priors = [.. Enumerable.Range(0, 7).Select(bit => bit == trial % 7 ? 0 : 0.5)];
            int[] faults = [.. Enumerable.Range(0, 7).Where(bit => random.NextDouble() < priors[bit])];
            Assert.Equal(faults, Answers.Of(decoder, [listed.Events(faults)], priors).Corrections[0]);
        }

        double[] onlyTheFirst = [0.5, 0, 0, 0, 0, 0, 0];
        Assert.Throws<UnexplainedShotException>(() => Answers.Of(decoder, [listed.Events([3])], onlyTheFirst));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void SoftReadoutHelpsAsMuchAsRebuildingWholeAndInWindows(string preset)
    {
        const int Shots = 600;
        var (random, options) = (new Random(3), DecoderOptions.FromPreset(preset));
        var listed = ListedModel.Repetition(distance: 5, rounds: 14, prior: 0.06);
        int[] named = [.. Enumerable.Range(0, listed.Errors.Length).Where(error => error % 3 != 0).Reverse()];
        double[][] rows =
            [.. new int[Shots].Select(_ => Array.ConvertAll(named, _ => random.Next(10) == 0 ? 0.4 : 0.015))];
        var own = Array.ConvertAll(rows, row => WithPriors(listed, named, row));
        int[][] faults = Array.ConvertAll(own, model => model.Sample(random));
        bool[][] shots = Array.ConvertAll(faults, listed.Events);
        double[] priors = [.. rows.SelectMany(row => row)];
        int Mistakes(IEnumerable<bool[]> predictions) =>
            predictions.Zip(faults).Count(s => s.First[0] != listed.Flips(s.Second));

        int rebuilt = Mistakes(own.Zip(shots, (model, shot) => new Decoder(model.Model, options).Decode(shot)));
        Assert.InRange(rebuilt, 10, 0.8 * Mistakes(Answers.Of(new Decoder(listed.Model, options), shots).Predictions));
        foreach (var windows in new[] { null, WindowTests.ByIndex(listed, 10, 5) })
        {
            var answers =
                Answers.Of(new Decoder(listed.Model, options with { Windows = windows }), shots, priors, named);
            Assert.InRange(Mistakes(answers.Predictions), 0, 1.15 * rebuilt + 3);
            for (int shot = 0; shot < Shots; shot++)
                Assert.Equal(own[shot].Weight(answers.Corrections[shot]), answers.Weights[shot], 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void AShotsPriorsLeaveNoTraceOnOthers(string preset)
    {
        var surface = new Fixture("surface-d5");
        var decoder = new Decoder(surface.Model, DecoderOptions.FromPreset(preset));
        var random = new Random(4);
        bool[][] shots = Answers.Unpack(surface.Events.Slice(0, 150));
        int[] named = [.. Enumerable.Range(0, 300).Select(index => 5 * index)];
        double[] priors = [.. Enumerable.Range(0, 150 * 300).Select(_ => 0.6 * Math.Pow(random.NextDouble(), 30))];

        var plain = Answers.Of(decoder, shots);
        var together = Answers.Of(decoder, shots, priors, named);
        Assert.Equal(
            together.Corrections,
            priors.Chunk(300).Zip(shots, (row, shot) => Answers.Of(decoder, [shot], row, named).Corrections[0]));
        Assert.NotEqual(plain.Corrections, together.Corrections);
        Assert.Equal(plain.Corrections, Answers.Of(decoder, shots).Corrections);
        double[] usual = [.. shots.SelectMany(_ => named.Select(error => surface.Model.Merged.ErrorPriors[error]))];
        Assert.Equal(plain.Corrections, Answers.Of(decoder, shots, usual, named).Corrections);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SumProductPosteriorsOfOneCheckAreThoseOfEnumeration(bool fired)
    {
        // The first three merge, and the last cannot be detected.
        var model = DetectorErrorModel.Parse(
            "error(0.1) D0\nerror(0.7) D0\nerror(0.2) D0\nerror(0.05) D0 L0\nerror(0.3) L0");
        double[] priors = [0.1, 0.9, 0.2, 0.15, 0.3], posteriors = new double[5];
        new Decoder(model, DecoderOptions.Paper with { Alpha = 1, Iterations = 1 }).DecodeBatchDetailed(
            Answers.Pack([fired]),
            new ShotBatch(1, 1),
            new BatchDetails { Priors = new[] { 0.15, 0.9 }, PriorMechanisms = [3, 1], Posteriors = posteriors });

        double Chance(int set) =>
            priors.Select((p, error) => (set >> error & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b);
        int[] sets = [.. Enumerable.Range(0, 32).Where(set => int.PopCount(set & 15) % 2 == 1 == fired)];
        for (int error = 0; error < 5; error++)
            Assert.Equal(sets.Sum(set => (set >> error & 1) * Chance(set)) / sets.Sum(Chance), posteriors[error], 1e-5);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void PosteriorsPointAtALoneFaultWholeAndInWindows(string preset)
    {
        var listed = ListedModel.Repetition(distance: 5, rounds: 12, prior: 0.01);
        foreach (var windows in new[] { null, WindowTests.ByIndex(listed, 4, 2) })
        {
            var decoder = new Decoder(listed.Model, DecoderOptions.FromPreset(preset) with { Windows = windows });
            int count = listed.Errors.Length;
            var posteriors = new double[count * count];
            var events = Answers.Pack([.. Enumerable.Range(0, count).Select(fault => listed.Events([fault]))]);
            decoder.DecodeBatchDetailed(events, new ShotBatch(count, 1), new BatchDetails { Posteriors = posteriors });
            Assert.All(posteriors, posterior => Assert.InRange(posterior, 0, 1));
            Assert.Equal(
                Enumerable.Range(0, count), posteriors.Chunk(count).Select(row => Array.IndexOf(row, row.Max())));
        }
    }

    [Theory]
    [InlineData(new[] { 0.1, 0.1, 0.1 }, new[] { 0, 1 }, "Expected 2 shots of 2 priors")]
    [InlineData(new[] { 0.1, 0.1, 0.1, 0.1 }, null, "Expected 2 shots of 3 priors")]
    [InlineData(new[] { 0.1, 0.1, double.NaN, 0.1 }, new[] { 2, 1 }, "shot 1, column 0 (counting from 0) is NaN")]
    [InlineData(new[] { 0.1, -0.1, 0.1, 1.1 }, new[] { 2, 1 }, "shot 0, column 1 (counting from 0) is -0.1")]
    [InlineData(new[] { 0.1, 0.1, 0.1, 0.1 }, new[] { 3, 1 }, "Column 0 of the priors is for mechanism 3")]
    [InlineData(new[] { 0.1, 0.1, 0.1, 0.1 }, new[] { 1, 1 }, "both for mechanism 1")]
    public void RefusesWrongPriors(double[] priors, int[]? mechanisms, string cause)
    {
        var decoder = new Decoder(ListedModel.Repetition(distance: 3, rounds: 1, prior: 0.1).Model);
        bool[][] shots = [new bool[2], new bool[2]];
        Assert.Contains(
            cause, Assert.Throws<ArgumentException>(() => Answers.Of(decoder, shots, priors, mechanisms)).Message);
    }

    [Fact]
    public void WeightsAreTheLogarithmsOfTheOdds()
    {
        var random = new Random(5);
        double[] probabilities =
            [0, 1, 0.5, 1e-299, .. Enumerable.Range(0, 1020).Select(at => Math.Pow(random.NextDouble(), 1 + at % 30))];
        var weights = new float[probabilities.Length];
        LogOdds.Weigh(probabilities, weights);
        Assert.Equal([float.PositiveInfinity, float.PositiveInfinity, 0], weights[..3]);
        foreach (var (p, weight) in probabilities.Zip(weights).Skip(3))
            Assert.Equal(Math.Abs(Math.Log((1 - p) / p)), weight, 2e-7 * (1 + weight));
    }

    private static ListedModel WithPriors(ListedModel listed, int[] named, double[] row) => new(listed.Errors.Select(
        (error, index) => Array.IndexOf(named, index) is >= 0 and int at ? error with { Prior = row[at] } : error));
}

using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using DemDecoding.Learning;

namespace DemDecoding.Tests;

public sealed partial class LearningTests
{
    [Fact]
    public void ItFindsEachPlacesNoiseFromAUniformGuess()
    {
        string device = Chain(place => 0.005 * Math.Pow(10, place % 5 / 4.0));
        var truth = DetectorErrorModel.Parse(device);
        var learned = Learn(Chain(_ => 0.02), Sample(device, 20_000));

        var misses = Enumerable.Range(0, truth.ErrorCount)
            .Select(error => Math.Abs(Math.Log(learned.Model.ErrorPriors[error] / truth.ErrorPriors[error])));
        Assert.InRange(misses.Average(), 0, 0.1);
        Assert.All(learned.Fit.Rates, rate => Assert.Equal(rate.Observed, rate.After, 0.01));
        Assert.Contains(learned.Fit.Rates, rate => Math.Abs(rate.Observed - rate.Before) > 0.03);
        Assert.Empty(learned.Fit.Correlations);
        Assert.Empty(learned.Warnings);
    }

    [Fact]
    public void BatchesAndThreadsDoNotChangeTheModel()
    {
        var shots = Sample(Chain(place => 0.01 * (1 + place % 3)), 1500);
        var batches = Enumerable.Range(0, 15).Select(index => shots.Slice(100 * index, 100));
        var learned = LearnedModel.Learn(
            Chain(_ => 0.05), batches, threads: 3, cancellation: TestContext.Current.CancellationToken);
        Assert.Empty(learned.Warnings);
        Assert.Equal(Learn(Chain(_ => 0.05), shots).Text, learned.Text);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(50)]
    [InlineData(500)]
    public void FewShotsLeaveATrueModelNearlyAsItWas(int shots)
    {
        var learned = Learn(Chain(_ => 0.02), Sample(Chain(_ => 0.02), shots));
        Assert.All(learned.Model.ErrorPriors.ToArray(), prior => Assert.InRange(prior, 0.02 / 1.5, 0.02 * 1.5));
    }

    [Fact]
    public void CrosstalkIsReportedByItsCoordinates()
    {
        var fit = Learn(Chain(_ => 0.02), Sample("error(0.02) D4 D14\n" + Chain(_ => 0.02), 8000)).Fit;
        var pair = Assert.Single(fit.Correlations);
        Assert.Equal([4, 14], pair.Detectors);
        Assert.Equal([[0.0, 1], [2.0, 3]], pair.Coordinates.Select(place => place.ToArray()));
        Assert.Equal((0, 0), (pair.Before, pair.After));
    }

    [Fact]
    public void OnlyShiftsInTimeArePooled()
    {
        var model = DetectorErrorModel.Parse(Chain(_ => 0.02));
        var sizes = TimePools.Of(model).CountBy(pool => pool).Select(pool => pool.Value).Where(size => size > 1);

        // Of seven rounds, five are inside. Five data qubits err in each, and four measurements between them.
        Assert.Equal([4, 4, 4, 4, 5, 5, 5, 5, 5], sizes.Order());
        Assert.Equal([0, 1], TimePools.Of(DetectorErrorModel.Parse("error(0.1) D0\nerror(0.1) D1")));
    }

    [Fact]
    public void OnlyProbabilitiesAreRewritten()
    {
        const string Given = "# a note\nrepeat 2 { ERROR[a(b)#é](0.1) D0 ^ D1 L0 # why\n  repeat 9 {\n"
            + "shift_detectors(1) 1\n}\n} detector[x](1, 2) D0\nerror(1e-2) D0";
        const string Pass = " D0 ^ D1 L0 # why\nrepeat 9 {\nshift_detectors(1) 1\n}\n";
        Assert.Equal(
            $"# a note\nERROR[a(b)#é](0.25){Pass}ERROR[a(b)#é](1E-09){Pass}detector[x](1, 2) D0\nerror(0) D0\n",
            new DemRewriter(Given).Rewrite([0.25, 1e-9, 0]));
    }

    [Fact]
    public void WhatEventsCannotShowIsKept()
    {
        const string Fixed = "error(0.5) D1 D2\nerror(1) D3\nerror(0.01) L0\nerror(0) D0 D1\n";
        var shots = Sample(Fixed + "error(0.2) D0", 5000);
        double[] priors = [.. Learn(Fixed + "error(0.01) D0\nerror(0.03) D0", shots).Model.ErrorPriors];
        Assert.Equal([0.5, 1, 0.01, 0], priors[..4]);
        Assert.Equal(0.2, priors[4] + priors[5] - 2 * priors[4] * priors[5], 0.02);
        Assert.Equal(Math.Log(0.94) / Math.Log(0.98), Math.Log(1 - 2 * priors[5]) / Math.Log(1 - 2 * priors[4]), 1e-9);
    }

    [Fact]
    public void GaugesNeitherBiasTheRestNorLookForeign()
    {
        static string Gauged(double across) => FormattableString.Invariant(
            $"error(0.5) D0 D1\nerror(0.5) D2 D3\nerror({across}) D1 D2\nerror(0.03) D0\nerror(0.03) D3\n")
            + "error(0.9) D3 D4\nerror(0.05) D4\nerror(0.01) D0 D1 L0";
        var learned = Learn(Gauged(0.02), Sample(Gauged(0.08), 30_000));
        double[] due = [0.5, 0.5, 0.08, 0.03, 0.03, 0.9, 0.05, 0.01];
        Assert.All(due.Zip(learned.Model.ErrorPriors.ToArray()), pair => Assert.Equal(pair.First, pair.Second, 0.004));
        Assert.Empty(learned.Warnings);
    }

    [Fact]
    public void SampledCountsAndLikelihoodsAreThoseOfBruteForce()
    {
        // Columns 0 and 1 are twins, one fires nothing, and there are cycles of three and of four.
        int[] masks = [1, 1, 2, 4, 8, 3, 6, 12, 9, 5, 15, 0];
        var checks = SparseBinaryMatrix.FromColumns(
            4, masks.Select(mask => Enumerable.Range(0, 4).Where(bit => (mask >> bit & 1) == 1)));
        var (random, equivalents) = (new Random(1), new EquivalentErrors(checks));
        double[] priors = Array.ConvertAll(masks, mask => mask == 0 ? 1e-9 : 0.05 + 0.15 * random.NextDouble());
        double[] others = Array.ConvertAll(priors, prior => prior * (0.7 + 0.2 * random.NextDouble()));
        var shots = new SampledShots(threads: 1, default);
        for (int shot = 0; shot < 10_000; shot++)
            shots.Add([10]);

        var (first, second) = (Settled(priors), Settled(others));
        for (int column = 0; column < masks.Length; column++)
            Assert.Equal(Chance(priors, 1 << column) / Chance(priors, 0), first.Counts[column] / shots.Shots, 0.01);
        double exact = Math.Log(Chance(others, 0) / Chance(priors, 0));
        Assert.Equal(1, second.LogLikelihoodOver(first) / shots.Shots / exact, 0.05);

        ExpectedCounts Settled(double[] each) =>
            Enumerable.Range(0, 4).Select(_ => shots.Count(new ErrorOdds(equivalents, each))).ToList()[^1];

        // The chance that all four detectors fire, and that some columns are among the causes.
        double Chance(double[] each, int among) => Enumerable.Range(0, 1 << masks.Length)
            .Where(set => (set & among) == among)
            .Where(set => masks.Where((_, column) => (set >> column & 1) == 1).Aggregate(0, (a, b) => a ^ b) == 15)
            .Sum(set => each.Select((p, column) => (set >> column & 1) == 1 ? p : 1 - p).Aggregate((a, b) => a * b));
    }

    [Theory]
    [InlineData("surface-d3")]
    [InlineData("colour-d5")]
    public void AGuessOfACircuitsNoiseIsMendedWithoutBias(string name)
    {
        string text = File.ReadAllText(Repository.Fixture(name, "model.dem"));
        double[] truth = [.. DetectorErrorModel.Parse(text).ErrorPriors];
        var random = new Random(1);
        double[] guess = Array.ConvertAll(truth, prior => prior * Math.Pow(10, random.NextDouble() - 0.5));
        double[] learned = [.. Learn(new DemRewriter(text).Rewrite(guess), Sample(text, 30_000)).Model.ColumnPriors];
        double[] due = [.. DetectorErrorModel.Parse(text).ColumnPriors];

        Assert.Equal(1, learned.Sum() / due.Sum(), 0.025);
        Assert.InRange(due.Zip(learned, (p, q) => Math.Abs(p - q)).Sum() / due.Sum(), 0, 0.2);
    }

    [Fact]
    public void SeenEventsAreCreditedToTheFewestComponentsOfTheSameTag()
    {
        const string Given = "error(0.01) D0 ^ D1 # ^\nerror(0.01) D0 D1\nerror[y](0.01) D0 ^ D1\n"
            + "error(0.01) D2 D3 D4\nerror(0.01) D2 D3 ^ D4";
        double[] priors = [.. Learn(Given, Sample("error(0.06) D0 D1\nerror(0.04) D2 D3 D4", 20_000)).Model.ErrorPriors];
        Assert.InRange(priors[0], 1e-5, 1e-3);
        Assert.All(priors[1..].Zip([0.04, 0.02, 0.02, 0.02]), pair => Assert.Equal(pair.First, pair.Second, 0.003));
    }

    [Fact]
    public void ChancesOfPairsAreThoseOfBruteForce()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            int[] masks = [.. Enumerable.Range(0, 7).Select(_ => random.Next(1, 16))];
            double[] priors = Array.ConvertAll(masks, _ => random.NextDouble());
            var checks = SparseBinaryMatrix.FromColumns(
                4, masks.Select(mask => Enumerable.Range(0, 4).Where(bit => (mask >> bit & 1) == 1)));
            var chances = new PairChances(checks, priors, reach: 4);
            Assert.Equal(AllFire(2), chances.Rate(1), 1e-9);
            Assert.Equal(PairChances.Correlation(AllFire(2), AllFire(8), AllFire(10)), chances.Correlation(1, 3), 1e-6);

            double AllFire(int wanted) => Enumerable.Range(0, 128).Sum(set =>
            {
                var (chance, events) = (1.0, 0);
                for (int error = 0; error < 7; error++)
                {
                    bool happens = (set >> error & 1) == 1;
                    chance *= happens ? priors[error] : 1 - priors[error];
                    events ^= happens ? masks[error] : 0;
                }

                return (events & wanted) == wanted ? chance : 0;
            });
        }
    }

    [Fact]
    public void BadShotsAreRefusedOrNamed()
    {
        string text = Chain(_ => 0.02);
        Assert.Throws<InvalidInputException>(() => Learn(text, new ShotBatch(0, 28)));
        Assert.Throws<ArgumentException>(() => Learn(text, new ShotBatch(5, 27)));
        Assert.Throws<InvalidInputException>(() => Learn("detector D0", new ShotBatch(5, 1)));
        Assert.Contains("raw measurements", Learn(text, Sample(Chain(_ => 0.4), 200)).Warnings[0]);
        var stray = Sample("error(0.1) D0 D1\nerror(0.1) D1", 500);
        Assert.Contains(Learn("error(0.1) D0 D1", stray).Warnings, warning => LeftOut().IsMatch(warning));
    }

    private static LearnedModel Learn(string text, ShotBatch shots) =>
        LearnedModel.Learn(text, [shots], threads: 1, cancellation: TestContext.Current.CancellationToken);

    /// <summary>A repetition code of five qubits over seven rounds, with a probability for each of nine places.</summary>
    private static string Chain(Func<int, double> noise)
    {
        string[] flips = ["D0 L0", "D0 D1", "D1 D2", "D2 D3", "D3", "D0 D4", "D1 D5", "D2 D6", "D3 D7"];
        return $"repeat 6 {{\n{Round(9)}}}\n{Round(5)}";

        string Round(int places)
        {
            var text = new StringBuilder();
            for (int place = 0; place < places; place++)
                text.Append(CultureInfo.InvariantCulture, $"error({noise(place)}) {flips[place]}\n");
            for (int check = 0; check < 4; check++)
                text.Append(CultureInfo.InvariantCulture, $"detector({check}, 0) D{check}\n");
            return text + "shift_detectors(0, 1) 4\n";
        }
    }

    private static ShotBatch Sample(string text, int shots)
    {
        var model = DetectorErrorModel.Parse(text);
        var events = new ShotBatch(shots, model.DetectorCount);
        new ModelSampler(model, 1).Sample(events, new ShotBatch(shots, model.ObservableCount));
        return events;
    }

    [GeneratedRegex(@"Left out \d\d shots")]
    private static partial Regex LeftOut();
}

using DemDecoding.Models;
using DemDecoding.Tiers;

namespace DemDecoding.Tests;

/// <summary>Shots that use up their budget of work.</summary>
public class BudgetTests
{
    [Theory]
    [InlineData("fast", 0.5)]
    [InlineData("fast", 1)]
    [InlineData("accurate", 0.5)]
    public void AStormGetsAValidCorrectionAndAGapOfZero(string preset, double share)
    {
        var (source, random) = (new Fixture("surface-d7").Model, new Random(1));
        var model = DetectorErrorModel.FromMatrices(source.CheckMatrix, source.ObservableMatrix, source.Priors);
        var options = DecoderOptions.FromPreset(preset);
        var decoder = new Decoder(model, options with { Tuning = options.Tuning with { Work = 0.01 } });
        bool[] storm = [.. Enumerable.Range(0, model.DetectorCount).Select(_ => random.NextDouble() < share)];
        bool[] quiet = [true, .. new bool[model.DetectorCount - 1]];

        var result = decoder.DecodeDetailed(storm);
        var statistics = decoder.DecodeBatch(Answers.Pack(quiet, storm, quiet, storm), new ShotBatch(4, 1));

        Assert.Equal(Enumerable.Range(0, storm.Length).Where(at => storm[at]), model.CheckMatrix.Times(result.Errors));
        Assert.Equal(model.ObservableMatrix.Times(result.Errors).Length > 0, result.Observables[0]);
        Assert.Equal((0, 2, 0), (result.Gap, statistics.OverBudget, statistics.Unexplained));
    }

    [Fact]
    public void EveryCorrectionIsValidWhereverTheBudgetRunsOut()
    {
        long exceeded = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            var tangled = new TangledModel(random, sectors: random.Next(2, 5), length: 4, rounds: random.Next(3, 30));
            var tuning = DecoderOptions.Fast.Tuning with { Work = Math.Pow(10, -1 - 4 * random.NextDouble()) };
            var decoder = new Decoder(tangled.Model, DecoderOptions.Fast with { Tuning = tuning });
            double[] noisy = [.. tangled.Priors.Select(prior => Math.Max(prior, 0.1))];
            bool[][] shots = [.. Enumerable.Range(0, 6).Select(_ => tangled.Events(TangledModel.Sample(random, noisy)))];

            var (answers, plain) = (Answers.Of(decoder, shots), new ShotBatch(shots.Length, 3));
            exceeded += decoder.DecodeBatch(Answers.Pack(shots), plain).OverBudget;
            Assert.Equal(shots, answers.Corrections.Select(tangled.Events));
            Assert.Equal(answers.Predictions, Answers.Unpack(plain));
        }

        Assert.InRange(exceeded, 200, 700);
    }

    [Fact]
    public void OnlyAWindowWithImplausiblyManyFaultsGetsLessOfIt()
    {
        var source = new DecodingProblem(new Fixture("surface-d7").Model);
        var problem = new TieredProblem(source, DecoderOptions.Fast, source.Priors);
        var (random, half) = (new Random(2), ..(problem.Layers.Count / 2));
        int most = Enumerable.Range(0, 2000).Max(_ => source.Priors.Count(prior => random.NextDouble() < prior));

        Assert.Equal((1, 1), (problem.BudgetShare(.., 0), problem.BudgetShare(.., most)));
        Assert.InRange(problem.BudgetShare(.., 4 * most), 0.01, 0.25);
        Assert.InRange(problem.BudgetShare(half, 4 * most), 0.001, 0.9 * problem.BudgetShare(.., 4 * most));
    }

    [Fact]
    public void AWindowThatTheModelExpectsToBeNoisyKeepsAllOfIt()
    {
        var chain = SmallProblems.Parse(
            Enumerable.Range(0, 2000).Select(bit => $"error({(bit < 200 ? 0.3 : 0.001)}) D{bit} D{bit + 1}"));
        var problem = new TieredProblem(chain, DecoderOptions.Fast, chain.Priors);
        Assert.Equal(1, problem.BudgetShare(..200, faults: 70));
        Assert.InRange(problem.BudgetShare(200..400, faults: 70), 0.01, 0.05);
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("accurate")]
    public void OrdinaryShotsStayWithinIt(string preset)
    {
        var fixture = new Fixture("surface-d7");
        var decoder = new Decoder(fixture.Model, DecoderOptions.FromPreset(preset));
        Assert.Equal(0, decoder.DecodeBatch(fixture.Events.Slice(0, 1000), new ShotBatch(1000, 1)).OverBudget);
    }
}

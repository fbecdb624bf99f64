using DemDecoding.Models;
using DemDecoding.Presets;
using DemDecoding.Propagation;
using DemDecoding.Reduction;

namespace DemDecoding.Tests;

public class PaperPipelineTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(0.99)]
    public void EveryCorrectionGivesItsSyndrome(double theta)
    {
        var random = new Random(4);
        var problem = SmallProblems.Random(random, checks: 70, columns: 200, mostPrior: 0.05);
        var syndromes = problem.Syndromes(random, 300);
        var block = Decode(problem, DecoderOptions.Paper with { Theta = theta }, syndromes);
        Assert.Equal(syndromes, block.Answers.Values.Select(answer => problem.Checks.Times(answer.Columns)));
        Assert.InRange(block.Statistics.PostProcessed, 30, 290);
    }

    [Fact]
    public void WithNothingFixedAndFullOrderTheSearchFindsTheLeastWeight()
    {
        var random = new Random(5);
        var problem = SmallProblems.Random(random, checks: 7, columns: 13, mostPrior: 0.3);
        var columns = Enumerable.Range(0, problem.Checks.ColumnCount);
        int[] Syndrome(int set) => problem.Checks.Times(columns.Where(column => (set >> column & 1) != 0));
        var least = Enumerable.Range(0, 1 << problem.Checks.ColumnCount)
            .ToLookup(set => string.Join(' ', Syndrome(set)), int.PopCount);
        var syndromes = problem.Syndromes(random, 200);
        var searched = Decode(problem, DecoderOptions.Paper with { Theta = 1, Order = 1000 }, syndromes)
            .Answers.Where(answer => answer.Value.Stage == DecodingStage.Search).ToList();
        Assert.True(searched.Count > 20);
        foreach (var (shot, answer) in searched)
            Assert.Equal(least[string.Join(' ', syndromes[shot])].Min(), answer.Columns.Length);
    }

    [Fact]
    public void ABudgetOfOneIsOrderZero()
    {
        var random = new Random(6);
        var problem = SmallProblems.Random(random, checks: 30, columns: 90, mostPrior: 0.1);
        var syndromes = problem.Syndromes(random, 100);
        int Weight(DecoderOptions options) =>
            Decode(problem, options, syndromes).Answers.Values.Sum(a => a.Columns.Length);
        Assert.Equal(
            Weight(DecoderOptions.Paper with { Order = 0 }),
            Weight(DecoderOptions.Paper with { Order = 3, Budget = 1 }));
        Assert.True(Weight(DecoderOptions.Paper) < Weight(DecoderOptions.Paper with { Budget = 1 }));
    }

    [Theory]
    [InlineData("", DecodingStage.Degeneracy)]
    [InlineData("L0", DecodingStage.Search)]
    public void SearchesOnlyWhenAFreeColumnChangesTheClass(string observable, DecodingStage stage)
    {
        // Two equally likely paths join D0 to D2, and belief propagation cannot choose.
        var problem = SmallProblems.Parse(
            [$"error(0.1) D0 D1 {observable}", "error(0.1) D1 D2", "error(0.1) D2 D3", "error(0.1) D3 D0"]);
        var answers = Decode(problem, DecoderOptions.Paper, [[0, 2], [1]]).Answers;
        Assert.Equal((2, stage), (answers[0].Columns.Length, answers[0].Stage));
        Assert.Equal(DecodingStage.Unexplained, answers[1].Stage);
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, 0, 0)]
    [InlineData(new[] { 0 }, 1, 0)]
    [InlineData(new[] { 0, 2 }, 0, 1)]
    public void TellsTheTwoFailuresOfTheReductionApart(int[] unreliable, int stage1, int stage2)
    {
        var path = SparseBinaryMatrix.FromColumns(4, [[0, 1], [1, 2], [2, 3]]);
        var beliefs = new Beliefs(3);
        for (int column = 0; column < 3; column++)
            beliefs.Rate(column, column, reliable: !unreliable.Contains(column));
        var statistics = default(DecodingStatistics);
        bool solved = new ReliableSubset(path, new ulong[3]).Reduce([0, 2], beliefs, ref statistics);
        Assert.Equal(
            (stage1 + stage2 == 0, stage1, stage2), (solved, statistics.Stage1Failures, statistics.Stage2Failures));
    }

    [Fact]
    public void AllocatesNothingOnceWarm()
    {
        var random = new Random(7);
        var problem = SmallProblems.Random(random, checks: 70, columns: 200, mostPrior: 0.05);
        var block = new RecordedBlock(problem.Syndromes(random, 200)) { Discard = true };
        var pipeline = new PaperPipeline(problem, DecoderOptions.Paper, VectorWidth.Best);
        pipeline.Decode(block);
        long before = GC.GetAllocatedBytesForCurrentThread();
        pipeline.Decode(block);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static RecordedBlock Decode(DecodingProblem problem, DecoderOptions options, int[][] syndromes)
    {
        var block = new RecordedBlock(syndromes);
        new PaperPipeline(problem, options, VectorWidth.Best).Decode(block);
        return block;
    }
}

using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Tiers;

namespace DemDecoding.Tests;

public class SparsePropagationTests
{
    [Theory]
    [InlineData(Schedule.Layered)]
    [InlineData(Schedule.Parallel)]
    public void WithEveryCheckActiveItEndsWherePlainSumProductDoes(Schedule schedule)
    {
        var random = new Random(1);
        var problem = SmallProblems.Random(random, checks: 30, columns: 90, mostPrior: 0.03);
        var options = DecoderOptions.Fast with { Schedule = schedule, Alpha = 1.5, Iterations = 20 };
        double[] errors =
        [
            .. problem.Syndromes(random, 20).Where(syndrome => syndrome.Length > 0).SelectMany(syndrome =>
                Run(problem, options, active: Weight.Impossible, syndrome).Zip(
                    PlainPropagation.Run(problem, options, syndrome, stopsEarly: false).Posteriors,
                    (ours, plain) => Math.Abs(Weight.ToNats(ours) - plain))),
        ];
        Assert.InRange(errors.Average(), 0, 0.15);
        Assert.InRange(errors.Max(), 0, 1);
    }

    [Fact]
    public void KeepsItsAnswerThroughAThousandSweeps()
    {
        var problem = SmallProblems.Bicycle(1e-6);
        var options = DecoderOptions.Fast with { Iterations = 1000 };
        int[] beliefs = Run(problem, options, Weight.Impossible, problem.Checks.Times([5, 50]));
        Assert.Equal([5, 50], beliefs.Index().Where(column => column.Item < 0).Select(column => column.Index));
    }

    [Fact]
    public void LeavesWhatIsFarFromTheEventsAlone()
    {
        var problem = new DecodingProblem(ListedModel.Repetition(distance: 5, rounds: 100, prior: 0.001).Model);
        int[] quiet = Run(problem, DecoderOptions.Fast, Weight.OfNats(3), []);
        int[] beliefs = Run(problem, DecoderOptions.Fast, Weight.OfNats(3), problem.Checks.Times([500]));
        Assert.Equal(500, Assert.Single(beliefs.Index(), column => column.Item < 0).Index);
        Assert.InRange(beliefs.Zip(quiet).Count(pair => pair.First != pair.Second), 1, 30);
    }

    [Fact]
    public void AnEventOnTheBorderIsHeard()
    {
        var problem = new DecodingProblem(ListedModel.Repetition(distance: 5, rounds: 100, prior: 0.001).Model);
        int[] syndrome = problem.Checks.Times([500]);
        Assert.Equal(
            Run(problem, DecoderOptions.Fast, Weight.OfNats(3), syndrome),
            Run(problem, DecoderOptions.Fast, Weight.OfNats(3), syndrome, border: syndrome[^1..]));
    }

    [Fact]
    public void OneCheckOfManyColumnsDoesNotActivateTheWholeModel()
    {
        var hub = SmallProblems.Parse(
            [.. Enumerable.Range(1, 20_000).Select(spoke => $"error(0.01) D0 D{spoke}\nerror(0.005) D{spoke}")]);
        int[] quiet = Run(hub, DecoderOptions.Fast, Weight.Impossible, []);
        int[] beliefs = Run(hub, DecoderOptions.Fast, Weight.Impossible, [0, 1]);
        int reached = Enumerable.Range(0, quiet.Length)
            .Count(column => hub.Checks.Column(column).Length == 1 && beliefs[column] != quiet[column]);
        Assert.InRange(reached, 100, 3 * Tuning.Fast.ActivePerEvent);
    }

    [Fact]
    public void ThePaddingOfThousandsOfChecksSaysNothing()
    {
        var triangles = SmallProblems.Parse(
            ["repeat 3000 {", "error(0.01) D0 D1", "error(0.01) D1 D2", "error(0.01) D0 D2", "shift_detectors 3", "}"]);
        int[] syndrome = triangles.Checks.Times(Enumerable.Range(0, 3000).Select(triangle => 3 * triangle));
        int[] beliefs = Run(triangles, DecoderOptions.Fast, Weight.Impossible, syndrome);
        Assert.Single(beliefs.Chunk(3).Select(three => (three[0], three[1], three[2])).Distinct());
    }

    [Theory]
    [InlineData("surface-d5", 0, 0.2)]
    [InlineData("colour-d5", 0.9, 1)]
    [InlineData("bicycle-72", 0.9, 1)]
    public void OnlyAModelWithShortLoopsIsDampedInFull(string fixture, double least, double most)
    {
        var problem = new DecodingProblem(new Fixture(fixture).Model);
        Assert.InRange(new TieredProblem(problem, DecoderOptions.Fast, problem.Priors).Damping, least, most);
    }

    private static int[] Run(
        DecodingProblem problem, DecoderOptions options, int active, int[] syndrome, int[]? border = null)
    {
        int[] priors = [.. problem.Weights.Select(Weight.OfNats)];
        var graph = new Graph(problem.Checks, LogicalSignatures.Of(problem.Observables));
        var idle = new IdleChecks(graph, priors, options.Alpha);
        var propagation = new SparsePropagation(graph, idle, options.Schedule, Tuning.Fast.ActivePerEvent);
        for (int column = 0; column < priors.Length; column++)
            propagation.SetPrior(column, priors[column]);
        propagation.Propagate(new(syndrome, border), new(options.Iterations, Cut: 0, active), null, default);
        return propagation.Beliefs[..priors.Length];
    }
}

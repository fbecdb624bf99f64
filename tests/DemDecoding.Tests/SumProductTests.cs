using DemDecoding.Models;
using DemDecoding.Propagation;

namespace DemDecoding.Tests;

public class SumProductTests
{
    public static MatrixTheoryData<int, Schedule> Kernels =>
        new([128, 256, 512], [Schedule.Parallel, Schedule.Layered]);

    [Theory]
    [MemberData(nameof(Kernels))]
    public void AgreesWithPlainDoublePrecisionPropagation(int vectorBits, Schedule schedule)
    {
        var random = new Random(1);
        var problem = SmallProblems.Random(random, checks: 30, columns: 90, mostPrior: 0.08);
        var options = DecoderOptions.Paper with { Schedule = schedule, Iterations = 6 };
        var syndromes = problem.Syndromes(random, 120);
        var outcomes = Run(problem, options, vectorBits, syndromes);

        Assert.InRange(outcomes.Count(outcome => outcome.Bits.Length == 0), 10, 110);
        foreach (var (syndrome, outcome) in syndromes.Zip(outcomes))
        {
            var (iterations, posteriors) = PlainPropagation.Run(problem, options, syndrome);
            Assert.Equal(iterations, outcome.Iterations);
            Assert.Equal(PlainPropagation.Negative(posteriors), outcome.Decision);
            Assert.Equal(problem.Checks.Times(outcome.Decision).SequenceEqual(syndrome), outcome.Bits.Length == 0);
            foreach (var (nats, bits) in posteriors.Zip(outcome.Bits))
                Assert.Equal(Math.Abs(nats), bits * Math.Log(2), 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void AShotGetsTheSameBitsAloneAndInAnyLane(int vectorBits, Schedule schedule)
    {
        var random = new Random(2);
        var problem = SmallProblems.Random(random, checks: 30, columns: 90, mostPrior: 0.08);
        var options = DecoderOptions.Paper with { Schedule = schedule };
        var syndromes = problem.Syndromes(random, 60);
        foreach (var (syndrome, together) in syndromes.Zip(Run(problem, options, vectorBits, syndromes)))
        {
            var alone = Run(problem, options, 128, [syndrome])[0];
            Assert.Equal(alone.Decision, together.Decision);
            Assert.Equal(alone.Bits, together.Bits);
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void StaysFiniteForAThousandIterationsAtLowNoise(int vectorBits, Schedule schedule)
    {
        // No error violates one check alone, so these shots never converge.
        var problem = SmallProblems.Bicycle(1e-6);
        var options = DecoderOptions.Paper with { Schedule = schedule, Iterations = 1000, Alpha = 1 };
        int[][] syndromes = [[0], [17], [.. problem.Checks.Times([3, 40, 41]).Skip(1)]];
        foreach (var outcome in Run(problem, options, vectorBits, syndromes))
        {
            Assert.Equal((1000, 72), (outcome.Iterations, outcome.Bits.Length));
            Assert.All(outcome.Bits, bits => Assert.InRange(bits, 0, 20 + 3 * 37));
        }
    }

    [Fact]
    public void AWideCheckOfUndecidedVariablesSaysNothing()
    {
        var problem = SmallProblems.Parse(
            Enumerable.Range(1, 400).Select(other => $"error(0.5) D0 D{other}\nerror(0.5) D{other}"));
        var bits = Run(problem, DecoderOptions.Paper, 256, [[0]])[0].Bits;
        Assert.Equal(new double[800], bits);
    }

    private static (int Iterations, int[] Decision, double[] Bits)[] Run(
        DecodingProblem problem, DecoderOptions options, int vectorBits, int[][] syndromes)
    {
        var outcomes = new (int, int[], double[])[syndromes.Length];
        var propagation = SumProductPropagation.Create(problem, options, vectorBits);
        propagation.Start(new RecordedBlock(syndromes));
        while (propagation.Next() is { } beliefs)
        {
            outcomes[beliefs.Shot] =
                (beliefs.Iterations, [.. beliefs.HardDecision], beliefs.Converged ? [] : [.. beliefs.Reliabilities]);
        }

        return outcomes;
    }
}

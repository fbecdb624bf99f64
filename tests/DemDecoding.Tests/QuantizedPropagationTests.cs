using DemDecoding.Models;
using DemDecoding.Propagation;

namespace DemDecoding.Tests;

public class QuantizedPropagationTests
{
    private static readonly double BitsPerNat = 1 / Math.Log(2);

    public static MatrixTheoryData<int, Schedule> Kernels =>
        new([128, 256, 512], [Schedule.Layered, Schedule.Parallel]);

    [Theory]
    [MemberData(nameof(Kernels))]
    public void StaysCloseToPlainSumProduct(int vectorBits, Schedule schedule)
    {
        var random = new Random(1);
        var problem = SmallProblems.Random(random, checks: 30, columns: 90, mostPrior: 0.03);
        var options = DecoderOptions.Fast with { Schedule = schedule, Alpha = 1.3 };
        var syndromes = problem.Syndromes(random, vectorBits / 16);

        double[] errors =
        [
            .. Run(problem, options, vectorBits, syndromes).Zip(syndromes).SelectMany(shot => shot.First.Zip(
                PlainPropagation.Run(problem, options, shot.Second, likeQuantized: true).Posteriors,
                (ours, plain) => Math.Abs((double)ours / QuantizedGraph.Bit - plain * BitsPerNat))),
        ];
        Assert.InRange(errors.Average(), 0, 0.15);
        Assert.InRange(errors.Max(), 0, 1.5);
    }

    [Fact]
    public void GivesTheSameBitsAtEveryWidthAndInEveryLane()
    {
        var random = new Random(2);
        var problem = SmallProblems.Random(random, checks: 30, columns: 200, mostPrior: 0.05);
        var syndromes = problem.Syndromes(random, 32);
        var wide = Run(problem, DecoderOptions.Fast, 512, syndromes);
        foreach (int bits in new[] { 128, 256 })
        {
            Assert.Equal(
                wide, syndromes.Chunk(bits / 16 - 1).SelectMany(some => Run(problem, DecoderOptions.Fast, bits, some)));
        }
    }

    [Fact]
    public void KeepsItsAnswerThroughAThousandIterations()
    {
        var problem = SmallProblems.Bicycle(1e-6);
        var ratios =
            Run(problem, DecoderOptions.Fast with { Iterations = 1000 }, 256, [problem.Checks.Times([5, 50])])[0];
        Assert.Equal([5, 50], ratios.Index().Where(column => column.Item < 0).Select(column => column.Index));
    }

    [Fact]
    public void LocalBeliefsAreTheFirstParallelIteration()
    {
        var random = new Random(3);
        var problem = SmallProblems.Random(random, checks: 20, columns: 600, mostPrior: 0.003);
        var options = DecoderOptions.Fast with { Iterations = 1, Schedule = Schedule.Parallel };
        var local =
            new LocalPropagation(
                problem.Checks, new QuantizedGraph(problem), options.Alpha, cut: 5 * QuantizedGraph.Bit);
        foreach (int[] syndrome in problem.Syndromes(random, 10, boost: 3))
        {
            var ours = local.Run(syndrome);
            double[] plain = PlainPropagation.Run(problem, options, syndrome, likeQuantized: true).Posteriors;
            var (expected, listed) = (new List<int>(), new IntList());
            for (int column = 0; column < plain.Length; column++)
            {
                Assert.Equal(plain[column] * BitsPerNat, (double)ours[column] / QuantizedGraph.Bit, tolerance: 0.3);
                if (ours[column] < ours.Cut)
                    expected.Add(column);
            }

            ours.Unreliable.AppendInOrder(ours.Cut, listed);
            Assert.Equal(expected, listed.Span.ToArray().Order());
        }
    }

    /// <summary>
    /// Each shot's posteriors. On the way, checks that exactly those below the cut are listed as unreliable.
    /// </summary>
    private static int[][] Run(DecodingProblem problem, DecoderOptions options, int vectorBits, int[][] syndromes)
    {
        var propagation = QuantizedPropagation.Create(new QuantizedGraph(problem), options, vectorBits);
        foreach (int[] syndrome in syndromes)
            propagation.Load(syndrome);
        propagation.Run(cut: 8 * QuantizedGraph.Bit, default);

        var all = new int[syndromes.Length][];
        for (int lane = 0; lane < all.Length; lane++)
        {
            var posteriors = propagation.Lane(lane);
            int[] ratios = all[lane] = new int[problem.Priors.Length];
            for (int column = 0; column < ratios.Length; column++)
                ratios[column] = posteriors[column];
            var (listed, cut) = (new IntList(), posteriors.Cut);
            posteriors.Unreliable.AppendInOrder(cut, listed);
            Assert.Equal(Enumerable.Range(0, ratios.Length).Where(c => ratios[c] < cut), listed.Span.ToArray().Order());
        }

        return all;
    }
}

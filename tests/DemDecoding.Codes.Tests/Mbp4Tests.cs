using DemDecoding.Codes.Propagation;
using DemDecoding.Tests;
using static DemDecoding.Codes.Tests.PauliStrings;

namespace DemDecoding.Codes.Tests;

public class Mbp4Tests
{
    /// <summary>A colour code whose qubits are relabelled, so that its checks hold X, Y and Z.</summary>
    private static readonly StabilizerCode Mixed = StabilizerCode.FromChecks(
        CodeFamily.Named("color666").WithDistance(5).Checks.Select(check => string.Concat(
            check.Select((letter, qubit) => letter == 'I' ? 'I' : "XYZ"[(letter - 'X' + qubit) % 3]))));

    public static MatrixTheoryData<int, bool> Kernels => new([128, 256, 512], [false, true]);

    [Theory]
    [MemberData(nameof(Kernels))]
    public void AgreesWithThePlainRuleInDoublePrecision(int vectorBits, bool serial)
    {
        // Repeated checks give some qubits more edges of one Pauli than share a logarithm.
        var code = StabilizerCode.FromChecks([.. Mixed.Checks, .. Mixed.Checks.Take(4)]);
        var (noise, syndromes) = Shots(code, 60);
        var options = CodeDecoderOptions.Mbp4 with { Serial = serial, Iterations = 4, Alpha = 1.5, Theta = 0.99 };
        var outcomes = Run(code, noise, options, vectorBits, syndromes);
        Assert.InRange(outcomes.Count(outcome => outcome.Converged), 10, 50);
        foreach (var (syndrome, outcome) in syndromes.Zip(outcomes))
        {
            var plain = new PlainMbp4(code, noise, options, syndrome);
            Assert.Equal(
                (plain.Iterations, plain.Converged, plain.Decision),
                (outcome.Iterations, outcome.Converged, outcome.Decision));
            if (outcome.Converged)
                continue;

            var unreliable = Enumerable.Range(0, 2 * code.QubitCount)
                .Where(column => plain.Run(column) < options.Iterations || plain.Doubt(column) > 0.01);
            Assert.Equal(unreliable, outcome.Unreliable.Order());
            AssertSorted(outcome.Order, plain, column => plain.Run(column));
        }
    }

    [Theory]
    [InlineData(ReliabilityOrder.Entropy)]
    [InlineData(ReliabilityOrder.Max)]
    public void TheOtherOrdersRankQubitsByTheirDistributions(ReliabilityOrder order)
    {
        var (noise, syndromes) = Shots(Mixed, 40);
        var options = CodeDecoderOptions.Mbp4 with { Iterations = 3, Alpha = 1.5, Reliability = order };
        var failures =
            syndromes.Zip(Run(Mixed, noise, options, 256, syndromes)).Where(pair => !pair.Second.Converged).ToList();
        Assert.NotEmpty(failures);
        foreach (var (syndrome, outcome) in failures)
        {
            var plain = new PlainMbp4(Mixed, noise, options, syndrome);
            AssertSorted(outcome.Order, plain, column => order == ReliabilityOrder.Max
                ? plain.Distribution(column).Max()
                : plain.Distribution(column).Sum(q => q * Math.Log(q)));
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(512)]
    public void Ambp4GivesTheAnswerOfTheFirstAlphaThatConverges(int vectorBits)
    {
        var (noise, syndromes) = Shots(Mixed, 40);
        var options = CodeDecoderOptions.Ambp4 with { Iterations = 2, Alpha = 0.6 };
        var outcomes = Run(Mixed, noise, options, vectorBits, syndromes);
        Assert.Contains(outcomes, outcome => outcome.Converged && outcome.Iterations > 6);
        foreach (var (syndrome, outcome) in syndromes.Zip(outcomes))
        {
            var (attempt, plain) = Enumerable.Range(0, 11)
                .Select(a => new PlainMbp4(Mixed, noise, options with { Alpha = 0.6 - a * 0.01 }, syndrome, 2 * a))
                .Index().First(run => run.Item.Converged || run.Index == 10);
            Assert.Equal(
                (plain.Converged, plain.Decision, 2 * attempt + plain.Iterations),
                (outcome.Converged, outcome.Decision, outcome.Iterations));
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void AShotGetsTheSameAnswerAloneAndInAnyLane(int vectorBits, bool serial)
    {
        var (noise, syndromes) = Shots(Mixed, 40);
        var options = CodeDecoderOptions.Mbp4 with { Serial = serial, Iterations = 30 };
        foreach (var (syndrome, together) in syndromes.Zip(Run(Mixed, noise, options, vectorBits, syndromes)))
        {
            var alone = Run(Mixed, noise, options, 128, [syndrome])[0];
            Assert.Equal((alone.Iterations, alone.Decision), (together.Iterations, together.Decision));
            Assert.Equal(alone.Reliabilities, together.Reliabilities);
        }
    }

    private static void AssertSorted(int[] order, PlainMbp4 plain, Func<int, double> rank)
    {
        foreach (var (less, more) in order.Zip(order.Skip(1)))
        {
            Assert.True(rank(less) <= rank(more) + 1e-4);
            Assert.True(rank(less) != rank(more) || plain.Doubt(less) >= plain.Doubt(more) * 0.999);
        }
    }

    private static (PauliNoise Noise, bool[][] Syndromes) Shots(StabilizerCode code, int count)
    {
        var random = new Random(8);
        var noise = UnevenNoise(random, code.QubitCount, most: 0.08);
        return (noise, [.. Enumerable.Range(0, count).Select(_ => code.Violations(noise.Draw(random)))]);
    }

    private static Outcome[] Run(
        StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, int vectorBits, bool[][] syndromes)
    {
        var outcomes = new Outcome[syndromes.Length];
        var propagation = Mbp4.Create(code, noise, options, vectorBits);
        propagation.Start(new RecordedBlock(
            [.. syndromes.Select(bits => Enumerable.Range(0, bits.Length).Where(c => bits[c]).ToArray())]));
        while (propagation.Next() is { } beliefs)
        {
            outcomes[beliefs.Shot] = new Outcome(
                beliefs.Iterations,
                beliefs.Converged,
                Paulis.Format(beliefs.HardDecision, code.QubitCount),
                [.. beliefs.Unreliable],
                beliefs.Converged ? [] : [.. beliefs.Reliabilities]);
        }

        return outcomes;
    }

    private sealed record Outcome(
        int Iterations, bool Converged, string Decision, int[] Unreliable, double[] Reliabilities)
    {
        public int[] Order => [.. Enumerable.Range(0, Reliabilities.Length).OrderBy(column => Reliabilities[column])];
    }
}

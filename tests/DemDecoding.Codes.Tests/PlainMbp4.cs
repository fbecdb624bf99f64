using DemDecoding.Codes.Propagation;
using static DemDecoding.Codes.Tests.PauliStrings;

namespace DemDecoding.Codes.Tests;

/// <summary>Kuo and Lai's MBP4 as they state it, in double precision, with three log-ratios on every edge.</summary>
internal sealed class PlainMbp4
{
    private const string Letters = "XYZ";

    private readonly IReadOnlyList<string> checks;
    private readonly double[][] posteriors;
    private readonly double[,] answers;
    private readonly int[] runs;

    /// <summary>Runs one attempt, after earlier ones have used up some of the random orders.</summary>
    public PlainMbp4(
        StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, bool[] syndrome, int earlier = 0)
    {
        checks = code.Checks;
        double[][] priors = [.. noise.Qubits.Select(
            q => new[] { q.X, q.Y, q.Z }.Select(p => Math.Log((1 - q.X - q.Y - q.Z) / p)).ToArray())];
        (posteriors, answers) = ([.. priors], new double[checks.Count, code.QubitCount]);
        (runs, Decision) = ([.. priors.Select(_ => 1)], new string('I', code.QubitCount));
        var order = new int[code.QubitCount];
        while (!(Converged = code.Violations(Decision).SequenceEqual(syndrome)) && Iterations < options.Iterations)
        {
            Mbp4.Shuffle(earlier + ++Iterations, order);
            Assert.Equal(Enumerable.Range(0, order.Length), order.Order());
            foreach (int[] together in order.Chunk(options.Serial ? 1 : order.Length))
            {
                var fresh = together.SelectMany(
                    qubit => ChecksOf(qubit).Select(check => (check, qubit, Answer(check, qubit, syndrome))));
                foreach (var (check, qubit, answer) in fresh.ToList())
                    answers[check, qubit] = answer;
                foreach (int qubit in together)
                {
                    posteriors[qubit] = [.. Letters.Select((letter, w) => priors[qubit][w]
                        + ChecksOf(qubit).Where(c => Anticommute(checks[c][qubit], letter))
                            .Sum(c => answers[c, qubit]) / options.Alpha)];
                }
            }

            string next = string.Concat(posteriors.Select(g => g.Min() > 0 ? 'I' : Letters[Array.IndexOf(g, g.Min())]));
            (runs, Decision) = ([.. runs.Select((run, qubit) => next[qubit] == Decision[qubit] ? run + 1 : 1)], next);
        }
    }

    public int Iterations { get; }

    public bool Converged { get; }

    public string Decision { get; }

    public int Run(int column) => runs[column % runs.Length];

    /// <summary>The probabilities of I, X, Y and Z on a column's qubit.</summary>
    public double[] Distribution(int column)
    {
        double[] weights = [1, .. posteriors[column % runs.Length].Select(g => Math.Exp(-g))];
        return [.. weights.Select(weight => weight / weights.Sum())];
    }

    /// <summary>One less the soft reliability.</summary>
    public double Doubt(int column) => Distribution(column) is var q && column < runs.Length
        ? Math.Min(q[1] + q[2], q[0] + q[3])
        : Math.Min(q[3] + q[2], q[0] + q[1]);

    private IEnumerable<int> ChecksOf(int qubit) =>
        Enumerable.Range(0, checks.Count).Where(check => checks[check][qubit] != 'I');

    private double Answer(int check, int qubit, bool[] syndrome) => (syndrome[check] ? -2 : 2) * Math.Atanh(
        Enumerable.Range(0, runs.Length).Where(other => other != qubit && checks[check][other] != 'I')
            .Aggregate(1.0, (product, other) => product * Math.Tanh(CommutingOdds(check, other) / 2)));

    private double CommutingOdds(int check, int qubit)
    {
        int same = Letters.IndexOf(checks[check][qubit]);
        double Weight(int w) => Math.Exp(-(posteriors[qubit][w % 3] - (w == same ? 0 : answers[check, qubit])));
        return Math.Log((1 + Weight(same)) / (Weight(same + 1) + Weight(same + 2)));
    }
}

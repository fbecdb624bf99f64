using DemDecoding.Models;

namespace DemDecoding.Tests;

/// <summary>BP with memory in double precision, one shot at a time, as the reference for the vector kernels.</summary>
internal static class PlainPropagation
{
    public static int[] Negative(double[] posteriors) =>
        [.. posteriors.Index().Where(p => p.Item < 0).Select(p => p.Index)];

    /// <summary>The textbook rule, by products of tanh.</summary>
    public static (int Iterations, double[] Posteriors) Run(
        DecodingProblem problem, DecoderOptions options, int[] syndrome, bool stopsEarly = true)
    {
        var rows = problem.Checks.Transpose();
        var messages = new double[rows.ColumnCount, rows.RowCount];
        double[] Posteriors() =>
        [
            .. problem.Weights.Select((prior, column) =>
                prior + problem.Checks.Column(column).ToArray().Sum(check => messages[check, column]) / options.Alpha),
        ];

        int iterations = 0;
        bool Converged() => stopsEarly && problem.Checks.Times(Negative(Posteriors())).SequenceEqual(syndrome);
        for (; iterations < options.Iterations && !Converged(); iterations++)
        {
            var posteriors = Posteriors();
            for (int check = 0; check < rows.ColumnCount; check++)
            {
                posteriors = options.Schedule == Schedule.Layered ? Posteriors() : posteriors;
                var heard = rows.Column(check).ToArray()
                    .ToDictionary(c => c, c => Math.Tanh((posteriors[c] - messages[check, c]) / 2));
                foreach (int column in heard.Keys)
                {
                    double product =
                        heard.Where(other => other.Key != column).Aggregate(1.0, (all, other) => all * other.Value);
                    messages[check, column] =
                        (syndrome.Contains(check) ? -2 : 2) * Math.Atanh(Math.Clamp(product, 2e-11 - 1, 1 - 2e-11));
                }
            }
        }

        return (iterations, Posteriors());
    }
}

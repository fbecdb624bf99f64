using DemDecoding.Contracts;
using DemDecoding.Models;
using DemDecoding.Sectors;

namespace DemDecoding.Tests;

/// <summary>Decoding problems that are built in the test, and their syndromes.</summary>
internal static class SmallProblems
{
    public static DecodingProblem Parse(IEnumerable<string> lines) =>
        new(DetectorErrorModel.Parse(string.Join('\n', lines)));

    public static Decomposition Decompose(this DecodingProblem problem) =>
        new(problem, problem.Priors, Tuning.Fast.HeraldRatio);

    /// <summary>Columns of two or three checks, a third of which flip the observable.</summary>
    public static DecodingProblem Random(Random random, int checks, int columns, double mostPrior) => Parse(
        from column in Enumerable.Range(0, columns)
        let prior = (0.2 + 0.8 * random.NextDouble()) * mostPrior
        let targets = Targets(random, checks) + (random.Next(3) == 0 ? " L0" : "")
        select FormattableString.Invariant($"error({prior}) {targets}"));

    /// <summary>Bit flips on the [[72,12,6]] bivariate bicycle code.</summary>
    public static DecodingProblem Bicycle(double prior)
    {
        (int X, int Y)[][] polynomials = [[(3, 0), (0, 1), (0, 2)], [(0, 3), (1, 0), (2, 0)]];
        return Parse(
            from terms in polynomials
            from cell in Enumerable.Range(0, 36)
            let targets = terms.Select(term => $"D{(cell / 6 + term.X) % 6 * 6 + (cell + term.Y) % 6}")
            select FormattableString.Invariant($"error({prior}) {string.Join(' ', targets)}"));
    }

    public static int[][] Syndromes(this DecodingProblem problem, Random random, int count, double boost = 1) =>
    [
        .. Enumerable.Range(0, count).Select(_ => problem.Checks.Times(
            Enumerable.Range(0, problem.Priors.Length).Where(c => random.NextDouble() < boost * problem.Priors[c]))),
    ];

    /// <summary>The rows in which the sum of some columns has a one.</summary>
    public static int[] Times(this SparseBinaryMatrix matrix, IEnumerable<int> columns) =>
    [
        .. columns.SelectMany(column => matrix.Column(column).ToArray())
            .CountBy(row => row).Where(row => row.Value % 2 == 1).Select(row => row.Key).Order(),
    ];

    private static string Targets(Random random, int checks) => string.Join(
        ' ', Enumerable.Range(0, checks).OrderBy(_ => random.Next()).Take(random.Next(2, 4))
            .Select(check => $"D{check}"));
}

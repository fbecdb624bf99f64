using DemDecoding.Experiments.Statistics;
using MathNet.Numerics;

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>The qubits of a family's member at some distance, where the rows leave no doubt about it.</summary>
internal static class QubitCount
{
    private static readonly string[] Keys = ["qubits", "num_qubits", "n", "q"];

    public static long? At(long distance, IReadOnlyList<Metadata> rows) =>
        (long?)(OfTask(rows[0].Text("task"), distance) ?? Keys.Select(key => Stated(key, distance, rows)).Max());

    /// <summary>Stim's built-in circuits, with their measurement qubits.</summary>
    private static double? OfTask(string? task, double d) => task switch
    {
        "surface_code:rotated_memory_z" or "surface_code:rotated_memory_x" => 2 * d * d - 1,
        "surface_code:unrotated_memory_z" or "surface_code:unrotated_memory_x" => (2 * d - 1) * (2 * d - 1),
        "repetition_code:memory" => 2 * d - 1,
        "color_code:memory_xyz" => (9 * d * d - 1) / 8,
        _ => null,
    };

    /// <summary>The count of a row at that distance, or else that of a lattice which all the rows follow.</summary>
    private static double? Stated(string key, double distance, IReadOnlyList<Metadata> rows)
    {
        var sizes = rows.Select(row => (Distance: row.Number("d")!.Value, Qubits: row.Number(key) ?? 0))
            .Distinct().ToList();
        if (sizes.Exists(size => size.Qubits < size.Distance || !double.IsInteger(size.Qubits)))
            return null;
        if (sizes.FindAll(size => size.Distance == distance) is [var only])
            return only.Qubits;
        if (sizes.DistinctBy(size => size.Distance).Count() < 3)
            return null;

        // Any three counts lie on some parabola. A lattice's has simple coefficients, and small ones after the first.
        double[] xs = [.. sizes.Select(size => size.Distance)], ys = [.. sizes.Select(size => size.Qubits)];
        double[] terms = Array.ConvertAll(Fit.Polynomial(xs, ys, order: 2), term => Math.Round(8 * term) / 8);
        bool isLattice = terms[2] >= 0 && terms.All(term => Math.Abs(term) <= 4 * (terms[2] + 1))
            && sizes.TrueForAll(size => Polynomial.Evaluate(size.Distance, terms) == size.Qubits);
        return isLattice ? Math.Ceiling(Polynomial.Evaluate(distance, terms)) : null;
    }
}

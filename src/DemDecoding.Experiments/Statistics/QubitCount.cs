using MathNet.Numerics;

namespace DemDecoding.Experiments.Statistics;

/// <summary>The qubits of a family's member at some distance.</summary>
internal static class QubitCount
{
    /// <summary>The keys that count every qubit of a circuit. A code's <c>n</c> counts only its data qubits.</summary>
    private static readonly string[] Keys = [Metadata.QubitsKey, "num_qubits", "q"];

    /// <summary>Whether a row says how many qubits its circuit has.</summary>
    public static bool IsKnown(Metadata row) => OfTask(row.Text("task"), 1) is not null || KeyOf([row]) is not null;

    /// <summary>The count, where the rows leave no doubt about it.</summary>
    public static long? At(long distance, IReadOnlyList<Metadata> rows) =>
        (long?)(OfTask(rows[0].Text("task"), distance) ?? Stated(KeyOf(rows) ?? "n", distance, rows));

    /// <summary>For circuits of two or more distances: the power of the distance that fits the largest two.</summary>
    public static long? Guess(long distance, IReadOnlyList<Metadata> rows)
    {
        if (KeyOf(rows) is not { } key || rows.GroupBy(row => row.Number("d")!.Value, row => row.Number(key)!.Value)
            .OrderBy(same => same.Key).ToList() is not [.., var before, var last])
        {
            return null;
        }

        double power = Math.Log(last.Min() / before.Min()) / Math.Log(last.Key / before.Key);
        return (long)Math.Ceiling(last.Min() * Math.Pow(distance / last.Key, Math.Max(power, 1)));
    }

    private static string? KeyOf(IReadOnlyList<Metadata> rows) => Array.Find(
        Keys, key => rows.All(row => row.Number(key) is { } count && double.IsInteger(count) && count >= 1));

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

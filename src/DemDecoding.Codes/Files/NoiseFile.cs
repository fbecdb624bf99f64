using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads the probabilities of X, Y and Z, one qubit on each line. A heading may name the columns.</summary>
internal static class NoiseFile
{
    public static PauliNoise Load(string path)
    {
        using var input = TextInput.Open(path);
        var reader = new FieldReader(input, ",;\"");
        var fields = reader.NextLine() ?? throw reader.EndedBefore("its first qubit");
        string[] heading = ["x", "y", "z"];
        string[] names = [.. fields.Select(field => field.ToLowerInvariant().TrimStart('p', '_'))];
        if (heading.All(names.Contains))
            (heading, fields) = (names, reader.NextLine() ?? throw reader.EndedBefore("its first qubit"));

        double Probability(string[] line, string pauli) =>
            line.Length == heading.Length && Number(line[Array.IndexOf(heading, pauli)]) is not double.NaN and var p
            ? p
            : throw input.Error("expected the probabilities of X, Y and Z with decimal points, as in 0.01 0.01 0.08, "
                + "or a field for each column of a first line such as qubit,px,py,pz.");

        var qubits = new List<(double, double, double)>();
        for (; fields is not null; fields = reader.NextLine())
        {
            qubits.Add((Probability(fields, "x"), Probability(fields, "y"), Probability(fields, "z")));
            if (!PauliNoise.IsDistribution(qubits[^1]))
                throw input.Error("no probability may be negative, nor their sum above 1.");
            if (qubits.Count > StabilizerCode.MaxQubits)
                throw input.Error($"there are too many qubits. {StabilizerCode.Limits}");
        }

        return new PauliNoise(qubits);
    }

    private static double Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}

using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads the probabilities of X, Y and Z, one qubit on each line.</summary>
internal static class NoiseFile
{
    public static PauliNoise Load(string path)
    {
        using var input = TextInput.Open(path);
        var reader = new FieldReader(input, ",;\"");
        var qubits = new List<(double, double, double)>();
        var fields = reader.NextLine();

        // A heading may name the columns, but only in the order in which they are read.
        if (fields is not null && fields.Select(field => char.ToLowerInvariant(field[^1])).SequenceEqual("xyz"))
            fields = reader.NextLine();
        for (; fields is not null; fields = reader.NextLine())
        {
            if (Array.ConvertAll(fields, Number) is not [{ } x, { } y, { } z])
                throw input.Error("expected the probabilities of X, Y and Z, in that order, as in 0.01 0.01 0.08.");
            if (!PauliNoise.IsDistribution((x, y, z)))
                throw input.Error("no probability may be negative, nor their sum above 1.");
            if (qubits.Count == StabilizerCode.MaxQubits)
                throw input.Error($"a code may have at most {StabilizerCode.MaxQubits} qubits.");
            qubits.Add((x, y, z));
        }

        return qubits.Count > 0 ? new PauliNoise(qubits) : throw reader.EndedBefore("its first qubit");
    }

    private static double? Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}

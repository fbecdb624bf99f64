using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>
/// Reads the probabilities of X, Y and Z, one qubit on each line. A heading may name the columns, and one of them may
/// number the qubits, from 0 or from 1.
/// </summary>
internal static class NoiseFile
{
    private static readonly string[] QubitHeadings = ["qubit", "qubits", "q", "qubit_id", "qubit_index", "index", "id"];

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

        int numbering = QubitHeadings.Select(name => Array.IndexOf(heading, name)).FirstOrDefault(at => at >= 0, -1);
        var qubits = new SortedDictionary<int, (double, double, double)>();
        for (; fields is not null; fields = reader.NextLine())
        {
            var noise = (Probability(fields, "x"), Probability(fields, "y"), Probability(fields, "z"));
            if (!PauliNoise.IsDistribution(noise))
                throw input.Error("no probability may be negative, nor their sum above 1.");
            int qubit = numbering < 0 ? qubits.Count : Qubit(fields[numbering], input);
            if (!qubits.TryAdd(qubit, noise))
                throw input.Error($"qubit {qubit} has a line already.");
            if (qubits.Count > StabilizerCode.MaxQubits)
                throw input.Error($"there are too many qubits. {StabilizerCode.Limits}");
        }

        return Enumerable.Range(qubits.ContainsKey(0) ? 0 : 1, qubits.Count).Except(qubits.Keys).ToList()
            is [var missing, ..]
            ? throw new InvalidInputException($"{input.Name} has no line for qubit {missing}.")
            : new PauliNoise([.. qubits.Values]);
    }

    /// <summary>NumPy and pandas write every column of a table of probabilities with a decimal point.</summary>
    private static int Qubit(string field, TextInput input) =>
        Number(field.TrimStart('q', 'Q')) is >= 0 and <= StabilizerCode.MaxQubits and var qubit && qubit % 1 == 0
            ? (int)qubit
            : throw input.Error($"expected a qubit, a whole number from 0 to {StabilizerCode.MaxQubits}.");

    private static double Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}

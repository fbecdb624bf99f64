using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads checks written as Pauli strings, one on each line.</summary>
internal static class PauliFile
{
    public static StabilizerCode Read(TextInput input, int? distance)
    {
        var reader = new FieldReader(input, ",;\"'");
        List<int[]> checks = [];
        List<long> lines = [];
        int qubits = 0;
        while (reader.NextLine() is { } fields)
        {
            string letters = string.Concat(fields);
            letters = letters[0] is '+' or '-' ? letters[1..] : letters;
            if (letters.Length == 0 || letters.Any(letter => Paulis.FromLetter(letter) < 0))
                throw input.Error("a check has one letter for each qubit: I (or _), X, Y or Z, as in XZZXI.");
            if (checks.Count > 0 && letters.Length != qubits)
            {
                throw input.Error(
                    $"this check has {letters.Length} qubits, but the one on line {lines[0]} has {qubits}.");
            }

            if (letters.Length > StabilizerCode.MaxQubits || checks.Count == StabilizerCode.MaxChecks)
                throw input.Error($"the code is too large. {StabilizerCode.Limits}");

            qubits = letters.Length;
            checks.Add(
                [.. letters.SelectMany((letter, qubit) => Paulis.Columns(qubit, Paulis.FromLetter(letter), qubits))]);
            lines.Add(input.LineNumber);
        }

        return checks.Count == 0
            ? throw reader.EndedBefore("its first check")
            : new StabilizerCode(
                SparseBinaryMatrix.FromColumns(2 * qubits, checks),
                distance,
                (first, second) => $"{input.Name}: the checks on lines {lines[first]} and {lines[second]}");
    }
}

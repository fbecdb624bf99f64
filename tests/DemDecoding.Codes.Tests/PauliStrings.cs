namespace DemDecoding.Codes.Tests;

/// <summary>Pauli algebra on letters, which shares nothing with the library's binary form.</summary>
internal static class PauliStrings
{
    public static bool Anticommute(char first, char second) => first != 'I' && second != 'I' && first != second;

    public static bool Anticommute(string first, string second) =>
        first.Zip(second, Anticommute).Count(odd => odd) % 2 == 1;

    public static string Times(string first, string second) =>
        string.Concat(first.Zip(second, (a, b) => "IXYZ"["IXYZ".IndexOf(a) ^ "IXYZ".IndexOf(b)]));

    public static int PauliWeight(string letters) => letters.Count(letter => letter != 'I');

    public static bool[] Violations(this StabilizerCode code, string error) =>
        [.. code.Checks.Select(check => Anticommute(check, error))];

    /// <summary>Whether an operator anticommutes with some logical operator.</summary>
    public static bool ChangesLogicals(this StabilizerCode code, string letters) =>
        code.LogicalX.Concat(code.LogicalZ).Any(logical => Anticommute(logical, letters));

    public static string Draw(this PauliNoise noise, Random random) => string.Concat(
        from qubit in noise.Qubits
        let u = random.NextDouble()
        select u < qubit.X ? 'X' : u < qubit.X + qubit.Y ? 'Y' : u < qubit.X + qubit.Y + qubit.Z ? 'Z' : 'I');

    public static double Probability(this PauliNoise noise, string error) => noise.Qubits
        .Zip(error, (qubit, letter) =>
            letter switch { 'X' => qubit.X, 'Y' => qubit.Y, 'Z' => qubit.Z, _ => 1 - qubit.X - qubit.Y - qubit.Z })
        .Aggregate((product, factor) => product * factor);

    /// <summary>Every operator on some qubits with at most this weight.</summary>
    public static IEnumerable<string> All(int qubits, int weight) => qubits == 0
        ? [""]
        : (weight > 0 ? "IXYZ" : "I")
            .SelectMany(letter => All(qubits - 1, weight - (letter == 'I' ? 0 : 1)).Select(rest => letter + rest));

    /// <summary>Unequal probabilities, which leave no ties for rounding to break.</summary>
    public static PauliNoise UnevenNoise(Random random, int qubits, double most) =>
        new(Enumerable.Range(0, qubits).Select(_ => (Next(random, most), Next(random, most), Next(random, most))));

    private static double Next(Random random, double most) => most * (0.1 + 0.9 * random.NextDouble());
}

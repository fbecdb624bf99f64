using System.Text;

namespace DemDecoding.Models;

/// <summary>Says what a file probably is when it is not a model.</summary>
internal static class ModelMixUps
{
    private const string Circuit = " This looks like a Stim circuit, not a detector error model. "
        + "Give it as a circuit, or convert it with 'stim analyze_errors'.";

    /// <summary>The gates and annotations that a circuit is likely to begin with.</summary>
    private const string CircuitNames = " QUBIT_COORDS TICK SHIFT_COORDS OBSERVABLE_INCLUDE R RX RY RZ M MX MY MZ MR "
        + "MRX MRY MRZ MPP MPAD MXX MYY MZZ I X Y Z H H_XZ H_XY H_YZ S S_DAG SQRT_X SQRT_Y C_XYZ C_ZYX CX CY CZ CNOT "
        + "XCX SWAP ISWAP E CORRELATED_ERROR X_ERROR Y_ERROR Z_ERROR DEPOLARIZE1 DEPOLARIZE2 PAULI_CHANNEL_1 "
        + "PAULI_CHANNEL_2 HERALDED_ERASE ";

    public static string UnknownInstruction(ReadOnlySpan<byte> name, string quoted, byte next)
    {
        string word = Encoding.ASCII.GetString(name).ToUpperInvariant();
        string hint = word switch
        {
            _ when CircuitNames.Contains($" {word} ", StringComparison.Ordinal) => Circuit,
            "SHOT" or [>= '0' and <= '9', ..] => " This looks like a file of shots, not a detector error model.",
            "" when next is < 32 or > 126 => " This may be a binary file, not a detector error model.",
            _ => " A model has error, detector, logical_observable, shift_detectors and repeat.",
        };
        return $"{quoted} is not an instruction.{hint}";
    }

    public static string WrongArguments(int count) =>
        $"'error' takes one probability, as in error(0.01), but has {count}."
        + (count == 2 ? " Write decimals with a point, not a comma." : "");

    public static string UnknownTarget(string quoted) => $"expected a target such as D0 or L0 but found {quoted}."
        + (quoted.StartsWith("'rec[", StringComparison.Ordinal) ? Circuit : "");
}

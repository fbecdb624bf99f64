namespace DemDecoding.Stim.Circuits;

internal enum GateKind
{
    /// <summary>A gate for which the noise models have no rule.</summary>
    Other,

    /// <summary>It does nothing to any qubit.</summary>
    Annotation,
    Noise,
    OneQubit,
    TwoQubit,
    Measurement,
    Reset,
    MeasurementAndReset,
}

/// <summary>Stim's instructions, by all their names.</summary>
internal static class Gates
{
    private static readonly Dictionary<string, GateKind> Kinds = new (GateKind Kind, string Names)[]
    {
        (GateKind.Annotation, "DETECTOR OBSERVABLE_INCLUDE QUBIT_COORDS SHIFT_COORDS TICK REPEAT MPAD"),
        (GateKind.Noise, "DEPOLARIZE1 DEPOLARIZE2 X_ERROR Y_ERROR Z_ERROR I_ERROR II_ERROR PAULI_CHANNEL_1 "
            + "PAULI_CHANNEL_2 E CORRELATED_ERROR ELSE_CORRELATED_ERROR HERALDED_ERASE HERALDED_PAULI_CHANNEL_1"),
        (GateKind.OneQubit, "I X Y Z H H_XY H_XZ H_YZ H_NXY H_NXZ H_NYZ S S_DAG SQRT_X SQRT_X_DAG SQRT_Y SQRT_Y_DAG "
            + "SQRT_Z SQRT_Z_DAG C_XYZ C_NXYZ C_XNYZ C_XYNZ C_ZYX C_NZYX C_ZNYX C_ZYNX"),
        (GateKind.TwoQubit, "II CX CY CZ CNOT XCX XCY XCZ YCX YCY YCZ ZCX ZCY ZCZ SWAP ISWAP ISWAP_DAG CXSWAP SWAPCX "
            + "CZSWAP SWAPCZ SQRT_XX SQRT_XX_DAG SQRT_YY SQRT_YY_DAG SQRT_ZZ SQRT_ZZ_DAG"),
        (GateKind.Measurement, "M MX MY MZ MXX MYY MZZ MPP"),
        (GateKind.Reset, "R RX RY RZ"),
        (GateKind.MeasurementAndReset, "MR MRX MRY MRZ"),
    }.SelectMany(row => row.Names.Split(' '), (row, name) => (name, row.Kind)).ToDictionary();

    public static GateKind KindOf(string name) => Kinds.GetValueOrDefault(name);

    public static bool Measures(string name) => KindOf(name) is GateKind.Measurement or GateKind.MeasurementAndReset;

    /// <summary>Whether it is a gate, a measurement or a reset.</summary>
    public static bool Acts(string name) => KindOf(name) is not (GateKind.Annotation or GateKind.Noise);

    /// <summary>Null where all the targets go together.</summary>
    public static int? TargetsPerUse(string name) => name switch
    {
        "E" or "CORRELATED_ERROR" or "ELSE_CORRELATED_ERROR" => null,
        "DEPOLARIZE2" or "PAULI_CHANNEL_2" or "II_ERROR" or "MXX" or "MYY" or "MZZ" => 2,
        _ => KindOf(name) == GateKind.TwoQubit ? 2 : 1,
    };
}

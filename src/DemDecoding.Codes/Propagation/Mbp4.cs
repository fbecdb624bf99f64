using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>Makes quaternary belief propagation with memory (Kuo and Lai) for a schedule and a vector width.</summary>
internal static class Mbp4
{
    public static IPropagation Create(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, int vectorBits)
    {
        IPropagation For<T>()
            where T : unmanaged, IFloatLanes<T> => options.Serial
            ? new SerialMbp4<T>(code, noise, options)
            : new ParallelMbp4<T>(code, noise, options);

        return vectorBits switch
        {
            512 => For<FloatLanes512>(),
            256 => For<FloatLanes256>(),
            128 => For<FloatLanes128>(),
            _ => throw new ArgumentOutOfRangeException(nameof(vectorBits)),
        };
    }

    /// <summary>
    /// The random order of the qubits in an iteration of the serial schedule. It is the same for every shot.
    /// </summary>
    public static void Shuffle(int iteration, Span<int> order)
    {
        for (int qubit = 0; qubit < order.Length; qubit++)
        {
            int place = (int)Math.BigMul(Hash.Of((ulong)iteration << 32 | (uint)qubit), (ulong)qubit + 1, out _);
            order[qubit] = order[place];
            order[place] = qubit;
        }
    }
}

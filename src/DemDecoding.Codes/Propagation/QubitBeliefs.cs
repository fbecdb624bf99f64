using System.Runtime.CompilerServices;
using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>Each qubit's posterior, its hard decision, and the run of iterations for which that has stood.</summary>
/// <remarks>Priors and posteriors are log2(P(I) / P(W)) for W = X, Z, Y.</remarks>
internal sealed class QubitBeliefs<T>(PauliNoise noise, CodeDecoderOptions options)
    where T : unmanaged, IFloatLanes<T>
{
    /// <summary>
    /// A share is at least 2^-80, which is beyond any two messages and still a float when times a third.
    /// </summary>
    private const float MostBits = 80;

    private readonly int qubitCount = noise.Qubits.Count;
    private readonly FloatLanesArray<T> posteriors = new(3 * noise.Qubits.Count), shares = new(4 * noise.Qubits.Count);
    private readonly FloatLanesArray<T> decisions = new(2 * noise.Qubits.Count), runs = new(noise.Qubits.Count);
    private readonly float[] priors =
    [
        .. from qubit in Enumerable.Range(0, noise.Qubits.Count)
           from pauli in Enumerable.Range(Paulis.X, 3)
           select (float)(noise.Surprisal(qubit, pauli) - noise.Surprisal(qubit, Paulis.I)),
    ];

    /// <summary>Sets a qubit's posterior from the sums, over alpha, of the messages of its X, Z and Y checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Update(int qubit, T fromX, T fromZ, T fromY)
    {
        var ratios = posteriors.Span.Slice(3 * qubit, 3);
        ratios[0] = priors[3 * qubit] + (fromZ + fromY);
        ratios[1] = priors[3 * qubit + 1] + (fromX + fromY);
        ratios[2] = priors[3 * qubit + 2] + (fromX + fromZ);
    }

    /// <summary>Computes a qubit's four probabilities, each as a share of the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T I, T X, T Z, T Y) Shares(int qubit)
    {
        Span<T> ratios = posteriors.Span.Slice(3 * qubit, 3), kept = shares.Span.Slice(4 * qubit, 4);
        T least = T.Min(T.Min(0f, ratios[0]), T.Min(ratios[1], ratios[2]));
        kept[0] = SumProduct<T>.HalfToThe(T.Min(T.Abs(least), MostBits));
        for (int pauli = 1; pauli < 4; pauli++)
            kept[pauli] = SumProduct<T>.HalfToThe(T.Min(ratios[pauli - 1] - least, MostBits));
        return (kept[0], kept[1], kept[2], kept[3]);
    }

    /// <summary>Takes the hard decisions of an iteration, and extends or restarts their runs.</summary>
    /// <param name="continuing">The lanes that are past their first iteration.</param>
    /// <param name="frozen">The lanes that keep the decisions they had.</param>
    /// <param name="parity">Receives the decisions.</param>
    [MethodImpl(Kernel.Options)]
    public void Decide(T continuing, T frozen, FloatLanesParity<T> parity)
    {
        Span<T> ratios = posteriors.Span, bits = decisions.Span, lengths = runs.Span;
        for (int qubit = 0; qubit < lengths.Length; qubit++)
        {
            T x = ratios[3 * qubit], z = ratios[3 * qubit + 1], y = ratios[3 * qubit + 2];
            T oldX = bits[2 * qubit] & continuing, oldZ = bits[2 * qubit + 1] & continuing;
            T hasX = T.LessThan(T.Min(x, y), T.Min(z, 0f)), hasZ = T.Select(hasX, T.LessThan(y, x), T.LessThan(z, 0f));
            parity.Decide(qubit, bits[2 * qubit] = T.Select(frozen, oldX, hasX));
            parity.Decide(qubitCount + qubit, bits[2 * qubit + 1] = T.Select(frozen, oldZ, hasZ));

            // The identity stands before the first iteration, with a run of 1.
            T longer = T.Select(continuing, lengths[qubit], 1f) + 1f;
            lengths[qubit] = T.Select(hasX ^ oldX, 1f, T.Select(hasZ ^ oldZ, 1f, longer));
        }
    }

    /// <summary>Rates each bit by its qubit's rank, and then by its own soft reliability.</summary>
    [MethodImpl(Kernel.Options)]
    public void Rate(int lane, Beliefs beliefs)
    {
        double mostDoubt = 1 - options.Theta;
        bool byRun = options.Reliability == ReliabilityOrder.RunLength;
        for (int qubit = 0; qubit < qubitCount; qubit++)
        {
            float i = shares[4 * qubit, lane], x = shares[4 * qubit + 1, lane];
            float z = shares[4 * qubit + 2, lane], y = shares[4 * qubit + 3, lane], total = i + x + z + y;
            double rank = byRun ? runs[qubit, lane] : -Coarsely(Uncertainty([i, x, z, y]));
            bool steady = !byRun || rank >= options.Iterations;
            float xDoubt = float.MinNative(x + y, i + z) / total, zDoubt = float.MinNative(z + y, i + x) / total;
            beliefs.Rate(qubit, rank * (1 << 26) - Coarsely(xDoubt), steady & xDoubt <= mostDoubt);
            beliefs.Rate(qubitCount + qubit, rank * (1 << 26) - Coarsely(zDoubt), steady & zDoubt <= mostDoubt);
        }
    }

    /// <summary>
    /// A whole number below 2^26 that grows with a positive float, so that two fit in one sorting key.
    /// </summary>
    private static int Coarsely(float value) => BitConverter.SingleToInt32Bits(value) >> 5;

    /// <summary>A qubit's entropy, or its odds against its likeliest Pauli.</summary>
    private float Uncertainty(ReadOnlySpan<float> qubitShares)
    {
        double others = 0, surprise = 0;
        int likeliest = qubitShares.IndexOf(1f);
        for (int pauli = 0; pauli < 4; pauli++)
        {
            others += pauli == likeliest ? 0 : qubitShares[pauli];
            surprise -= qubitShares[pauli] * Math.Log(qubitShares[pauli]);
        }

        double entropy = surprise / (1 + others) + Math.Log(1 + others);
        return (float)(options.Reliability == ReliabilityOrder.Max ? others : entropy);
    }
}

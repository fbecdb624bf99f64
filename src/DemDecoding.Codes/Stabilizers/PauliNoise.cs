using System.Globalization;
using DemDecoding.Codes.Files;

namespace DemDecoding.Codes;

/// <summary>Independent Pauli errors on the qubits of a code, with perfect syndromes. Immutable.</summary>
public sealed class PauliNoise
{
    /// <summary>How far rounding may take a qubit's three probabilities above 1.</summary>
    private const double Slack = 1e-12;

    /// <summary>
    /// What the decoders take an impossible Pauli's probability to be, so that every weight is finite.
    /// </summary>
    private const double LeastProbability = 1e-30;

    private readonly (double X, double Y, double Z)[] qubits;

    /// <summary>Takes the probabilities of X, Y and Z for each qubit.</summary>
    public PauliNoise(IEnumerable<(double X, double Y, double Z)> qubits)
    {
        this.qubits = [.. qubits];
        if (Array.FindIndex(this.qubits, qubit => !IsDistribution(qubit)) is >= 0 and int wrong)
        {
            throw new InvalidInputException(
                $"Qubit {wrong}'s probabilities of X, Y and Z must be at least 0, and sum to at most 1.");
        }
    }

    /// <summary>The probabilities of X, Y and Z for each qubit.</summary>
    public IReadOnlyList<(double X, double Y, double Z)> Qubits => qubits.AsReadOnly();

    /// <summary>The mean probability of an error on a qubit.</summary>
    internal double ErrorRate => qubits.Average(qubit => qubit.X + qubit.Y + qubit.Z);

    /// <summary>Whether, of two errors, the one on fewer qubits is always the likelier.</summary>
    internal bool RanksByPauliWeight =>
        qubits[0].X < 0.25 && qubits.All(qubit => qubit == (qubits[0].X, qubits[0].X, qubits[0].X));

    /// <summary>X, Y and Z each with a third of the error rate.</summary>
    public static PauliNoise Depolarizing(int qubitCount, double errorRate) =>
        new(Enumerable.Repeat((errorRate / 3, errorRate / 3, errorRate / 3), qubitCount));

    /// <summary>
    /// Z is <paramref name="bias"/> times as likely as X and Y together, which are equally likely. A bias of 0.5 is
    /// depolarizing, and infinity leaves only Z.
    /// </summary>
    public static PauliNoise Biased(int qubitCount, double errorRate, double bias)
    {
        if (bias is not >= 0)
        {
            throw new InvalidInputException(
                string.Create(CultureInfo.InvariantCulture, $"The bias must be at least 0, not {bias}."));
        }

        double x = errorRate / (2 * (1 + bias));
        return bias == 0.5
            ? Depolarizing(qubitCount, errorRate)
            : new(Enumerable.Repeat((x, x, errorRate - 2 * x), qubitCount));
    }

    /// <summary>Reads a file with the probabilities of X, Y and Z for one qubit on each line.</summary>
    public static PauliNoise Load(string path) => NoiseFile.Load(path);

    internal static bool IsDistribution((double X, double Y, double Z) qubit) =>
        qubit is ( >= 0, >= 0, >= 0) && qubit.X + qubit.Y + qubit.Z <= 1 + Slack;

    /// <summary>The same proportions at another mean error rate.</summary>
    internal PauliNoise ScaledTo(double errorRate)
    {
        double factor = ErrorRate > 0
            ? errorRate / ErrorRate
            : throw new InvalidInputException("Noise whose probabilities are all 0 cannot be scaled to an error rate.");
        return new(qubits.Select(qubit => (qubit.X * factor, qubit.Y * factor, qubit.Z * factor)));
    }

    /// <summary>-log2 of the probability of one of the <see cref="Paulis"/> on a qubit.</summary>
    internal double Surprisal(int qubit, int pauli)
    {
        var (x, y, z) = qubits[qubit];
        double probability = pauli switch { Paulis.X => x, Paulis.Y => y, Paulis.Z => z, _ => 1 - x - y - z };
        return -Math.Log2(Math.Max(probability, LeastProbability));
    }

    internal void RequireFits(StabilizerCode code)
    {
        if (qubits.Length != code.QubitCount)
        {
            throw new InvalidInputException(
                $"The noise is for {qubits.Length} qubits, but the code has {code.QubitCount}.");
        }
    }
}

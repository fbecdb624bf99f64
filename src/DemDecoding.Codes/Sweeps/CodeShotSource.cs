using System.Globalization;
using System.Runtime.CompilerServices;
using DemDecoding.Experiments;
using DemDecoding.Models;

namespace DemDecoding.Codes;

/// <summary>Draws Pauli errors on a code, and gives their syndromes and logical syndromes to an experiment.</summary>
/// <remarks>
/// After the 2k bits of the logical syndrome comes one observable that is always 0. A decoder sets it when its
/// correction does not give the syndrome, which makes that shot an error whatever its logical syndrome.
/// </remarks>
public sealed class CodeShotSource : IShotSource, ICodeSource
{
    private readonly StabilizerCode code;
    private readonly PauliNoise noise;

    /// <summary>A uniform draw below the first is X, else below the second Y, else below the third Z.</summary>
    private readonly (double X, double Y, double Z)[] thresholds;

    /// <summary>Makes the source of one code under one noise.</summary>
    public CodeShotSource(StabilizerCode code, PauliNoise noise)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(noise);
        noise.RequireFits(code);
        (this.code, this.noise) = (code, noise);
        thresholds = [.. noise.Qubits.Select(qubit => (qubit.X, qubit.X + qubit.Y, qubit.X + qubit.Y + qubit.Z))];
    }

    /// <inheritdoc/>
    public int DetectorCount => code.CheckCount;

    /// <inheritdoc/>
    public int ObservableCount => 2 * code.LogicalQubitCount + 1;

    /// <inheritdoc/>
    public string Definition => string.Join('\n', [
        code.ToString(),
        .. code.Checks,
        .. noise.Qubits.Select(
            qubit => string.Create(CultureInfo.InvariantCulture, $"{qubit.X} {qubit.Y} {qubit.Z}"))]);

    int ICodeSource.LogicalQubitCount => code.LogicalQubitCount;

    /// <summary>
    /// A decoder for these shots, whose priors are the true noise. Its results are listed under the name, if given.
    /// </summary>
    public IBatchDecoder CreateDecoder(CodeDecoderOptions options, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new CodeBatchDecoder(code, noise, options, name);
    }

    /// <inheritdoc/>
    [MethodImpl(Kernel.Options)]
    public void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(observables);
        if ((detectionEvents.BitsPerShot, observables.BitsPerShot, observables.ShotCount)
            != (DetectorCount, ObservableCount, detectionEvents.ShotCount))
        {
            throw new ArgumentException(
                $"Expected equally many shots of {DetectorCount} and of {ObservableCount} bits.");
        }

        var random = new SeededRandom(seed);
        detectionEvents.Bytes.Span.Clear();
        observables.Bytes.Span.Clear();
        for (int shot = 0; shot < detectionEvents.ShotCount; shot++)
        {
            Span<byte> syndrome = detectionEvents[shot], logical = observables[shot];
            for (int qubit = 0; qubit < thresholds.Length; qubit++)
            {
                double draw = random.NextDouble();
                if (draw < thresholds[qubit].Y)
                    Apply(qubit, syndrome, logical);
                if (draw < thresholds[qubit].Z && draw >= thresholds[qubit].X)
                    Apply(code.QubitCount + qubit, syndrome, logical);
            }
        }
    }

    private void Apply(int column, Span<byte> syndrome, Span<byte> logical)
    {
        code.SyndromeMatrix.XorColumnInto(column, syndrome);
        code.LogicalMatrix.XorColumnInto(column, logical);
    }
}

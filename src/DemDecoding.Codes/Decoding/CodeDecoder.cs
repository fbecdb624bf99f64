using DemDecoding.Codes.Decoding;
using DemDecoding.Contracts;
using DemDecoding.Decoding;
using DemDecoding.Models;
using DemDecoding.Windows;
using static DemDecoding.Arguments;

namespace DemDecoding.Codes;

/// <summary>
/// Finds a Pauli correction for a code's syndrome. Any number of threads may share one decoder, and a correction
/// depends on nothing but the code, the noise, the options and that syndrome.
/// </summary>
public sealed class CodeDecoder
{
    /// <summary>Most lanes idle while a block's last shot uses up its iterations, so blocks are large.</summary>
    private const int LargestBlock = 4096;

    private readonly Lazy<BatchDecoder> batches;

    /// <summary>
    /// Prepares to decode a code under some noise, by default with <see cref="CodeDecoderOptions.Adosd4"/>.
    /// </summary>
    public CodeDecoder(StabilizerCode code, PauliNoise noise, CodeDecoderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(noise);
        noise.RequireFits(code);
        (Code, Noise, Options) = (code, noise, options ?? CodeDecoderOptions.Adosd4);
        batches = new(() => Batches(code, () => new CodePipeline(code, noise, Options, Decoder.VectorBits)));
    }

    /// <summary>The code whose syndromes this decodes.</summary>
    public StabilizerCode Code { get; }

    /// <summary>The priors.</summary>
    public PauliNoise Noise { get; }

    /// <summary>The settings in use.</summary>
    public CodeDecoderOptions Options { get; }

    /// <summary>
    /// A Pauli string with this syndrome, or null if none was found: MBP4 or AMBP4 did not converge, or the syndrome
    /// contradicts dependent checks. Batches are many times faster, as they fill the vector lanes.
    /// </summary>
    public string? Decode(ReadOnlySpan<bool> syndrome)
    {
        ShotBatch shot = new(1, syndrome.Length), correction = new(1, 2 * Code.QubitCount);
        PackedBits.Pack(syndrome, shot[0]);
        return DecodeBatch(shot, correction).Unexplained > 0
            ? null
            : string.Create(Code.QubitCount, correction, (letters, bits) => Paulis.Format(bits[0], letters));
    }

    /// <summary>Decodes a batch of syndromes.</summary>
    /// <param name="syndromes">A bit for each check of each shot.</param>
    /// <param name="corrections">
    /// Overwritten with 2n bits for each shot: the qubits' X parts, and then their Z parts.
    /// </param>
    /// <param name="stages">
    /// Empty, or overwritten with what settled each shot. Where that is <see cref="DecodingStage.Unexplained"/>, which
    /// the statistics count, the correction is only a last guess and does not give the syndrome.
    /// </param>
    /// <param name="threads">The most threads to use; 0 takes all cores.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public DecodingStatistics DecodeBatch(
        ShotBatch syndromes,
        ShotBatch corrections,
        Memory<DecodingStage> stages = default,
        int threads = 0,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(syndromes);
        ArgumentNullException.ThrowIfNull(corrections);
        RequireCount(syndromes.BitsPerShot, Code.CheckCount, "checks", nameof(syndromes));
        if (corrections.BitsPerShot != 2 * Code.QubitCount || corrections.ShotCount != syndromes.ShotCount)
        {
            throw new ArgumentException(
                $"Expected {syndromes.ShotCount} shots of {2 * Code.QubitCount} bits.", nameof(corrections));
        }

        if (!stages.IsEmpty)
            RequireCount(stages.Length, syndromes.ShotCount, "shots", nameof(stages));

        var batch = new Batch(syndromes, corrections) { Details = new() { Stages = stages }, AllowsUnexplained = true };
        return batches.Value.Decode(batch, threads, cancellation);
    }

    /// <summary>
    /// Decodes a code as a model in which each bit of a correction is an observable of its own, so that a prediction
    /// is the correction. The model's priors go unread, since the pipelines have the noise.
    /// </summary>
    internal static BatchDecoder Batches(StabilizerCode code, Func<IPipeline> newPipeline)
    {
        var bits = Enumerable.Range(0, 2 * code.QubitCount).Select(bit => new[] { bit });
        var identity = SparseBinaryMatrix.FromColumns(2 * code.QubitCount, bits);
        var model = DetectorErrorModel.FromMatrices(code.SyndromeMatrix, identity, [.. bits.Select(_ => 0.5)]);
        var section = new Section(model, _ => newPipeline, problem: new DecodingProblem(model.Merged, _ => true));
        return new BatchDecoder(WindowPlan.Whole(section), LargestBlock);
    }
}

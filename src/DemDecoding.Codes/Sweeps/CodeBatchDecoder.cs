using System.Runtime.CompilerServices;
using DemDecoding.Experiments;

namespace DemDecoding.Codes;

/// <summary>
/// Turns a <see cref="CodeDecoder"/>'s corrections into the observables of a <see cref="CodeShotSource"/>.
/// </summary>
internal sealed class CodeBatchDecoder(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, string? name)
    : IBatchDecoder, IReleasable
{
    private readonly Reloadable<CodeDecoder> decoder = new(() => new CodeDecoder(code, noise, options));

    public string Name => name ?? options.Name;

    public string Settings => DecoderRevision.Stamp(options);

    public void Prepare() => _ = decoder.Value;

    public void Release() => decoder.Release();

    [MethodImpl(Kernel.Options)]
    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation)
    {
        var logicals = code.LogicalMatrix;
        var corrections = new ShotBatch(detectionEvents.ShotCount, logicals.ColumnCount);
        var stages = new DecodingStage[detectionEvents.ShotCount];
        decoder.Value.DecodeBatch(detectionEvents, corrections, stages, threads: 1, cancellation);
        for (int shot = 0; shot < stages.Length; shot++)
        {
            Span<byte> correction = corrections[shot], prediction = predictions[shot];
            prediction.Clear();
            for (int index = 0; index < correction.Length; index++)
            {
                for (int rest = correction[index]; rest != 0; rest &= rest - 1)
                    logicals.XorColumnInto(8 * index + int.TrailingZeroCount(rest), prediction);
            }

            predictions[shot, logicals.RowCount] = stages[shot] == DecodingStage.Unexplained;
        }
    }
}

using System.Runtime.CompilerServices;
using DemDecoding.Decoding;

namespace DemDecoding.Codes.Decoding;

/// <summary>
/// One thread's adapter between packed shots and a <see cref="CodePipeline"/>, which takes blocks of any size.
/// </summary>
internal sealed class CodeBlock(IPipeline pipeline) : IShotBlock
{
    private int[] starts = [], violated = [];
    private DecodingStatistics statistics;
    private ShotBatch corrections = null!;
    private Memory<DecodingStage> stages;

    public int Count => corrections.ShotCount;

    public ref DecodingStatistics Statistics => ref statistics;

    public CancellationToken Cancellation { get; private set; }

    public DecodingStatistics Decode(
        ShotBatch syndromes, ShotBatch corrections, Memory<DecodingStage> stages, CancellationToken cancellation)
    {
        (this.corrections, this.stages, Cancellation) = (corrections, stages, cancellation);
        statistics = new DecodingStatistics { Shots = Count };
        Scratch.Reserve(ref starts, Count + 1);
        for (int shot = 0; shot < Count; shot++)
            starts[shot + 1] = Append(syndromes[shot], syndromes.BitsPerShot, starts[shot]);
        pipeline.Decode(this);
        return statistics;
    }

    public ReadOnlySpan<int> Syndrome(int shot) => violated.AsSpan(starts[shot]..starts[shot + 1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        var correction = corrections[shot];
        correction.Clear();
        foreach (int column in columns)
            correction[column >> 3] |= (byte)(1 << (column & 7));
        statistics.Unexplained += stage == DecodingStage.Unexplained ? 1 : 0;
        if (!stages.IsEmpty)
            stages.Span[shot] = stage;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Append(ReadOnlySpan<byte> syndrome, int checkCount, int end)
    {
        Scratch.Reserve(ref violated, end + checkCount);
        var list = violated;
        for (int check = 0; check < checkCount; check++)
        {
            list[end] = check;
            end += syndrome[check >> 3] >> (check & 7) & 1;
        }

        return end;
    }
}

using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using DemDecoding.Models;

namespace DemDecoding.Decoding;

/// <summary>One thread's adapter between packed shots and a pipeline, which sees only checks and columns.</summary>
internal sealed class BlockDecoder(DecodingProblem problem, IPipeline pipeline) : IShotBlock
{
    private readonly int[] syndromeStarts = new int[IShotBlock.Capacity + 1];
    private readonly byte[] paddedShot = new byte[(problem.DetectorOffset.Length + 7) / 8 * 8];
    private readonly int[] offsetChecks = OnesOf(problem.DetectorOffset);
    private int[] syndromes = [];
    private DecodingStatistics statistics;
    private BatchJob? job;
    private int start;
    private bool detailed;
    private DecodingResult? details;

    public int Count { get; private set; }

    public ref DecodingStatistics Statistics => ref statistics;

    public CancellationToken Cancellation => job!.Cancellation;

    public void Decode(BatchJob batch, int firstShot, int count)
    {
        (job, start, Count) = (batch, firstShot, count);
        statistics = new DecodingStatistics { Shots = count };
        for (int shot = 0; shot < count; shot++)
            syndromeStarts[shot + 1] = AppendSyndrome(batch.DetectionEvents[firstShot + shot], syndromeStarts[shot]);
        pipeline.Decode(this);
        batch.Add(statistics);
        job = null;
    }

    public DecodingResult DecodeDetailed(ShotBatch shot, CancellationToken cancellation)
    {
        var prediction = new ShotBatch(1, problem.Observables.RowCount);
        detailed = true;
        Decode(new BatchJob(shot, prediction, default, threads: 1, allowUnexplained: true, cancellation), 0, 1);
        detailed = false;
        return details!;
    }

    public ReadOnlySpan<int> Syndrome(int shot) =>
        syndromes.AsSpan(syndromeStarts[shot], syndromeStarts[shot + 1] - syndromeStarts[shot]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        var prediction = job!.Predictions[start + shot];
        problem.ObservableOffset.CopyTo(prediction);
        foreach (int column in columns)
            problem.Observables.XorColumnInto(column, prediction);

        if (stage == DecodingStage.Unexplained)
        {
            gap = 0;
            statistics.Unexplained++;
            job.NoteUnexplained(start + shot);
        }

        if (!job.Gaps.IsEmpty)
            job.Gaps[start + shot] = gap;
        if (detailed)
            details = Describe(job.Predictions, columns, stage, gap);
    }

    private static int[] OnesOf(byte[] bits)
    {
        var ones = new List<int>();
        for (int bit = 0; bit < 8L * bits.Length; bit++)
        {
            if ((bits[bit >> 3] >> (bit & 7) & 1) != 0)
                ones.Add(bit);
        }

        return [.. ones];
    }

    private DecodingResult Describe(ShotBatch prediction, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        var observables = new bool[prediction.BitsPerShot];
        for (int observable = 0; observable < observables.Length; observable++)
            observables[observable] = prediction[0, observable];
        double weight = 0;
        foreach (int column in columns)
            weight += problem.Weights[column];
        return new DecodingResult(observables, problem.ToInstructions(columns), weight, gap, stage);
    }

    /// <summary>
    /// Lists a shot's violated checks from <paramref name="end"/> on, ignoring the padding of its last byte.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AppendSyndrome(ReadOnlySpan<byte> detectionEvents, int end)
    {
        detectionEvents.CopyTo(paddedShot);
        foreach (int check in offsetChecks)
            paddedShot[check >> 3] ^= (byte)(1 << (check & 7));
        if (problem.Checks.RowCount % 8 is int used and > 0)
            paddedShot[detectionEvents.Length - 1] &= (byte)((1 << used) - 1);

        for (int at = 0; at < paddedShot.Length; at += 8)
        {
            Scratch.Reserve(ref syndromes, end + 64);
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(paddedShot.AsSpan(at));
            for (ulong rest = word; rest != 0; rest &= rest - 1)
                syndromes[end++] = at * 8 + BitOperations.TrailingZeroCount(rest);
        }

        return end;
    }
}

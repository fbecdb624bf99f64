using System.Runtime.InteropServices;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>A decoder of <c>decoders.py</c>. Whatever it raises is a <see cref="DecoderFailedException"/>.</summary>
/// <param name="bridge">The interpreter.</param>
/// <param name="subject">What messages call the model.</param>
/// <param name="create">Makes the decoder, when it is first needed.</param>
internal sealed class PythonDecoder(Bridge bridge, string subject, Func<PyObject> create) : IDetailedDecoder
{
    /// <summary>
    /// A decoder holds the interpreter's lock throughout a call. For PyMatching, calls of about this many detectors,
    /// summed over shots, last milliseconds, which lets other threads sample between them.
    /// </summary>
    private const int DetectorsPerCall = 1 << 16;

    private readonly Lazy<PyObject> decoder = new(create);

    public required string Name { get; init; }

    public required string Settings { get; init; }

    public bool IsExclusive => true;

    public bool TimesShots => true;

    public void Prepare() => Call(target => Bridge.Invoke(target, "prepare").Dispose());

    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
        Decode(detectionEvents, Answers.Into(predictions), cancellation);

    public void Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation)
    {
        int step = 1 + DetectorsPerCall / (1 + detectionEvents.BitsPerShot);
        for (int start = 0; start < detectionEvents.ShotCount; start += step)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(step, detectionEvents.ShotCount - start);
            Decode(detectionEvents.Slice(start, count), answers.Slice(start, count));
        }
    }

    private void Decode(ShotBatch events, Answers answers) => Call(target =>
    {
        using var input = Bridge.Invoke(target, "buffer", events.ShotCount);
        Bridge.Borrow(input, events.Bytes.Length, bytes => events.Bytes.Span.CopyTo(bytes));
        using PyObject both = Bridge.Invoke(target, "decode", input, events.ShotCount, !answers.Latencies.IsEmpty),
            rows = both[0],
            seconds = both[1];
        int width = answers.Predictions.BytesPerShot;
        Bridge.Borrow(rows, events.ShotCount * (width + 1), bytes =>
        {
            for (int shot = 0; shot < events.ShotCount; shot++, bytes = bytes[(width + 1)..])
            {
                bytes[..width].CopyTo(answers.Predictions[shot]);
                answers.Discarded.Span[shot] = bytes[width] != 0;
            }
        });
        Bridge.Borrow(
            seconds,
            answers.Latencies.Length * sizeof(double),
            bytes => bytes.CopyTo(MemoryMarshal.AsBytes(answers.Latencies.Span)));
    });

    private void Call(Action<PyObject> body)
    {
        var target = decoder.Value;
        try
        {
            bridge.Run($"The decoder {Name} failed on {subject}", _ => body(target));
        }
        catch (InvalidInputException error)
        {
            throw new DecoderFailedException(error.Message, error);
        }
    }
}

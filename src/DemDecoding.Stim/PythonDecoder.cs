using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>A decoder of <c>decoders.py</c>. Whatever it raises is a <see cref="DecoderFailedException"/>.</summary>
/// <param name="bridge">The interpreter.</param>
/// <param name="subject">What messages call the model.</param>
/// <param name="create">Makes the decoder when it is needed: at first, and after a release.</param>
/// <param name="made">One that is made already, if any.</param>
internal sealed class PythonDecoder(Bridge bridge, string subject, Func<PyObject> create, PyObject? made = null)
    : IDetailedDecoder, IReleasable
{
    /// <summary>In the settings of one with a <see cref="ModelDigest"/>, which rows up to 0.2.0 did not heed.</summary>
    public const string AsWritten = " model=as_written";

    private readonly Lock gate = new();
    private PyObject? decoder = made;
    private bool isPrepared;

    public required string Name { get; init; }

    public required string Settings { get; init; }

    /// <summary>Whether all its calls are made on the <see cref="HomeThread"/>.</summary>
    public bool StaysHome { get; init; }

    /// <summary>Gives the <see cref="ModelDigest"/>.</summary>
    public Func<string>? Digest { get; init; }

    public string? ModelDigest => field ??= Digest?.Invoke();

    public bool IsExclusive => true;

    public bool TimesShots => true;

    /// <summary>The hash of a Python string, which is disposed of. The caller holds the interpreter's lock.</summary>
    public static string DigestOf(PyObject text)
    {
        using (text)
            return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.As<string>())));
    }

    public void Prepare() => Call(_ => 0);

    public void Release() => OnItsThread(() =>
    {
        bridge.Run(subject, _ => decoder?.Dispose());
        (decoder, isPrepared) = (null, false);
        return 0;
    });

    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
        Decode(detectionEvents, Answers.Into(predictions), cancellation);

    public void Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation)
    {
        for (int start = 0; start < detectionEvents.ShotCount;)
        {
            cancellation.ThrowIfCancellationRequested();
            double transit = 0;
            start += Call(target =>
            {
                using var most = target.GetAttr("shots_per_call");
                int count = Math.Min(most.As<int>(), detectionEvents.ShotCount - start);
                Decode(target, detectionEvents.Slice(start, count), answers.Slice(start, count));
                using var seconds = target.GetAttr("transit_seconds");
                transit = seconds.As<double>();
                return count;
            });
            DecodingClock.Excuse(transit);
        }
    }

    private static void Decode(PyObject target, ShotBatch events, Answers answers)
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
    }

    private int Call(Func<PyObject, int> body) => OnItsThread(() =>
    {
        var target = decoder ??= create();
        try
        {
            return bridge.Run($"The decoder {Name} failed on {subject}", _ =>
            {
                if (!isPrepared)
                    Bridge.Invoke(target, "prepare").Dispose();
                isPrepared = true;
                return body(target);
            });
        }
        catch (InvalidInputException error)
        {
            throw new DecoderFailedException(error.Message, error);
        }
    });

    private int OnItsThread(Func<int> work)
    {
        lock (gate)
            return StaysHome ? HomeThread.Run(work) : work();
    }
}

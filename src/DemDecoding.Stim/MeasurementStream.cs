using DemDecoding.Files;
using DemDecoding.Shots;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>A file of shots, and its format.</summary>
internal sealed record ShotFile(string Path, ShotFormat Format);

/// <summary>
/// Raw measurements and sweep bits, converted by Stim as they are read. The bytes are those of <c>stim m2d</c> in the
/// b8 format with the observables appended.
/// </summary>
internal sealed class MeasurementStream : SequentialStream
{
    private const int MostShots = 4096, MostBytes = 1 << 24;

    private readonly StimCircuit circuit;
    private readonly PyObject converter;
    private readonly Records measurements;
    private readonly Records? sweeps;
    private ReadOnlyMemory<byte> converted;

    public MeasurementStream(StimCircuit circuit, ShotFile measurements, ShotFile? sweeps, Action<string> warn)
        : base(FileAccess.Read)
    {
        (this.circuit, converter) = (circuit, circuit.Converter());
        int outcomes = circuit.Count("measurements"), bits = circuit.Count("sweep_bits");
        if (outcomes == 0)
            throw new InvalidInputException($"{circuit.Name} measures nothing, so {measurements.Path} is not its.");
        if (sweeps is not null && bits == 0)
            throw new InvalidInputException($"{circuit.Name} has no sweep bits, so {sweeps.Path} is not its.");
        if (sweeps is null && bits > 0)
            warn($"{circuit.Name} has {bits} sweep bits, which are taken to be 0. Give them with --sweep.");
        int size = Math.Clamp(MostBytes / ShotBatch.BytesFor(outcomes), 1, MostShots);
        this.measurements = new Records(measurements, size, outcomes, $"{circuit.Name} has {outcomes} measurements");
        this.sweeps = sweeps is null ? null : new Records(sweeps, size, bits, $"{circuit.Name} has {bits} sweep bits");
    }

    public override int Read(Span<byte> buffer)
    {
        if (converted.IsEmpty)
            converted = ConvertMore();
        int count = Math.Min(buffer.Length, converted.Length);
        converted.Span[..count].CopyTo(buffer);
        converted = converted[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        measurements.Dispose();
        sweeps?.Dispose();
        base.Dispose(disposing);
    }

    private byte[] ConvertMore()
    {
        var (outcomes, bits) = (measurements.Next(), sweeps?.Next());
        if (bits is not null && bits.ShotCount != outcomes.ShotCount)
        {
            var (shorter, longer) =
                bits.ShotCount < outcomes.ShotCount ? (sweeps!, measurements) : (measurements, sweeps!);
            throw new InvalidInputException($"{shorter.Path} ends after {shorter.Count} shots, and {longer.Path} has "
                + $"more. They must come from one run of {circuit.Name}.");
        }

        var events = new byte[outcomes.ShotCount * ShotBatch.BytesFor(circuit.DetectorCount + circuit.ObservableCount)];
        if (events.Length == 0)
            return events;
        circuit.Bridge.Run(circuit.Name, module =>
        {
            using PyObject first = Lend(module, outcomes.Bytes),
                second = Lend(module, bits?.Bytes ?? default),
                result = Bridge.Invoke(module, "convert", converter, outcomes.ShotCount, first, second);
            Bridge.Borrow(result, events.Length, bytes => bytes.CopyTo(events));
        });
        return events;

        static PyObject Lend(PyObject module, Memory<byte> rows)
        {
            var array = Bridge.Invoke(module, "room", rows.Length);
            if (!rows.IsEmpty)
                Bridge.Borrow(array, rows.Length, bytes => rows.Span.CopyTo(bytes));
            return array;
        }
    }

    /// <summary>One of the two files, whose complaints say how wide the circuit wants it.</summary>
    private sealed class Records(ShotFile file, int size, int bits, string wanted) : IDisposable
    {
        private readonly ShotBatch batch = new(size, bits);
        private ShotReader? reader;

        public string Path => file.Path;

        public long Count => reader?.ShotsRead ?? 0;

        public ShotBatch Next()
        {
            try
            {
                reader ??= ShotReader.Open(file.Path, file.Format, bits, 0);
                return batch.Slice(0, reader.Read(batch));
            }
            catch (ShotWidthException error)
            {
                throw new InvalidInputException(
                    $"{error.Message} {wanted}: the file is another circuit's, is cut short, or is not "
                    + $"{file.Format.Name()}.",
                    error);
            }
        }

        public void Dispose() => reader?.Dispose();
    }
}

using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using DemDecoding.Files;

namespace DemDecoding.Native;

/// <summary>Fits a model's probabilities to shots.</summary>
internal static unsafe class LearningExports
{
    /// <summary>
    /// Takes the content of a <c>.dem</c> file and bit-packed shots. The reply is a line of JSON with the fit and the
    /// warnings, and then the learned model.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_learn")]
    public static Status Learn(
        byte* settings, byte* content, long length, byte* events, long shots, int threads, nint cancellation) =>
        Boundary.Guard(() =>
        {
            var limits = new Settings(settings).Limits;
            using var input = new TextInput(
                new UnmanagedMemoryStream(content, length), "The model", limits.MaxLineLength);
            var (text, model) = LearnedModel.Read(input, limits);
            var batches = Batches((nint)events, shots, model.DetectorCount);
            var learned = LearnedModel.Learn(text, model, batches, threads, Cancellations.Token(cancellation));

            using var bytes = new MemoryStream();
            using (var json = new Utf8JsonWriter(bytes))
            {
                json.WriteStartObject();
                learned.Fit.Write(json);
                json.WriteString("warnings", string.Join('\n', learned.Warnings));
                json.WriteEndObject();
            }

            Boundary.Reply($"{Encoding.UTF8.GetString(bytes.ToArray())}\n{learned.Text}");
        });

    /// <summary>Copies of the shots, a few at a time, since all may be more than one batch can hold.</summary>
    private static IEnumerable<ShotBatch> Batches(nint events, long shots, int detectors)
    {
        const int Size = 2048;
        int width = ShotBatch.BytesFor(detectors);
        return Enumerable.Range(0, (int)((shots + Size - 1) / Size)).Select(index =>
        {
            int count = (int)Math.Min(Size, shots - (long)index * Size);
            var rows = new ReadOnlySpan<byte>((byte*)events + (long)index * Size * width, checked(count * width));
            return new ShotBatch(rows.ToArray(), count, detectors);
        });
    }
}

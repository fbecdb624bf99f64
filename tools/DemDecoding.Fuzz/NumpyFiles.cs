using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using DemDecoding.Shots;

namespace DemDecoding.Fuzz;

/// <summary>Writes NumPy's arrays and archives.</summary>
internal static class NumpyFiles
{
    public static byte[] Array(string type, string byColumns, string shape, ReadOnlySpan<byte> data)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': {shape}}}\n");
        return [.. NpyReader.Signature, 1, 0, (byte)header.Length, 0, .. header, .. data];
    }

    /// <summary>Uncompressed, so that a changed byte reaches an array.</summary>
    public static byte[] Archive(params IEnumerable<(string Name, byte[] Array)> arrays)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, array) in arrays)
            {
                var entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2000, 1, 1);
                using var content = entry.Open();
                content.Write(array);
            }
        }

        return stream.ToArray();
    }

    /// <summary>
    /// SciPy's archive for a text with a line for each array, as in <c>shape 1 4</c>. Most changes to an archive only
    /// damage it, while those to such a text give a whole archive of wrong arrays.
    /// </summary>
    public static byte[] Sparse(byte[] text) => Archive(
        from line in Encoding.Latin1.GetString(text).Split('\n', StringSplitOptions.RemoveEmptyEntries)
        let words = line.Split(' ')
        select (words[0], words is ["format", var format]
            ? Array("|S3", "False", "()", Encoding.Latin1.GetBytes(format))
            : Array("<f8", "False", $"({words.Length - 1},)", MemoryMarshal.AsBytes<double>([.. words[1..].Select(Number)]))));

    private static double Number(string word) =>
        double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : 0;
}

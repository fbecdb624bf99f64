using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using DemDecoding.Files;

namespace DemDecoding.Shots;

/// <summary>Reads real numbers in NumPy's <c>.npy</c> format, plain or gzipped, some rows at a time.</summary>
internal sealed partial class NpyReader : IDisposable
{
    private const int LongestHeader = 1 << 16;

    private readonly Stream file;
    private readonly PeekableStream content;
    private readonly string type;
    private readonly int itemSize;
    private readonly bool bigEndian;

    /// <summary>Where the numbers start in a file that is stored column by column; otherwise null.</summary>
    private readonly long? columnsStart;

    private byte[] bytes = [];
    private double[] column = [];

    /// <summary>Reads the header of a stream, which it then owns.</summary>
    public NpyReader(Stream file, string name)
    {
        (this.file, Name) = (file, name);
        try
        {
            var stored = new PeekableStream(file);
            content = GzipInput.Unwrap(stored, name, binary: false);
            string header = ReadHeader(out int length);
            if (Descriptor().Match(header) is not { Success: true } descriptor)
                throw Error("the array must hold plain real numbers, such as float64 or float32.");
            (bigEndian, type) = (descriptor.Groups[1].Value == ">", descriptor.Groups[2].Value);
            itemSize = type[1] - '0';
            Shape = ParseShape(header);
            if (ByColumns().IsMatch(header) && Shape.Count(size => size > 1) > 1)
            {
                columnsStart = file.CanSeek && content == stored
                    ? length
                    : throw Error("Fortran order needs a plain file. Save np.ascontiguousarray of the array.");
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public string Name { get; }

    public long[] Shape { get; }

    /// <summary>The shape as Python prints it.</summary>
    public string ShapeText => Shape is [long only] ? $"({only},)" : $"({string.Join(", ", Shape)})";

    public bool IsBoolean => type[0] == 'b';

    public long RowsRead { get; private set; }

    /// <summary>Fills a table with the next rows, which the shape must promise. It has one or two axes.</summary>
    public void Read(int rows, Span<double> table)
    {
        int width = rows == 0 ? 0 : table.Length / rows;
        if (columnsStart is null && ReadItems(content, table) is int count && count < table.Length)
            throw CutShort(RowsRead + count / width, count % width);
        for (int index = 0; columnsStart is not null && index < width; index++)
            ReadColumn(index, rows, table);
        RowsRead += rows;
    }

    public InvalidInputException Error(string cause) => new($"{Name}: {cause}");

    public void Dispose() => content.Dispose();

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(f[248]|[iu][1248]|b1)['"]""")]
    private static partial Regex Descriptor();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*True""")]
    private static partial Regex ByColumns();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?:\s*([0-9]{1,15})L?\s*(?:,|(?=\))))*\s*\)""")]
    private static partial Regex Sizes();

    private static void Widen<T>(ReadOnlySpan<byte> stored, Span<double> values)
        where T : struct, INumberBase<T>
    {
        var items = MemoryMarshal.Cast<byte, T>(stored);
        for (int index = 0; index < items.Length; index++)
            values[index] = double.CreateTruncating(items[index]);
    }

    private string ReadHeader(out int length)
    {
        var start = content.Peek(12);
        if (start.StartsWith("PK"u8))
            throw Error("this is an archive, as np.savez writes. Save the one array with np.save.");
        if (start.Length < 12 || !start.StartsWith(Signature) || start[6] is < 1 or > 3)
            throw Error("this is not a NumPy .npy file. Write it with np.save.");
        var (prefix, size) = start[6] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(start[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(start[8..]));
        length = prefix + (int)Math.Min(size, LongestHeader);
        var header = content.Peek(length);
        if (size > LongestHeader || header.Length < length)
            throw Error("the header is damaged or cut short.");
        content.Skip(length);
        return Encoding.Latin1.GetString(header[prefix..]);
    }

    private long[] ParseShape(string header) => Sizes().Match(header) is { Success: true } match
        ? [.. match.Groups[1].Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))]
        : throw Error("the header gives no shape.");

    private void ReadColumn(int index, int rows, Span<double> table)
    {
        Scratch.Reserve(ref column, rows);
        var start = columnsStart!.Value + ((Int128)index * Shape[0] + RowsRead) * itemSize;
        file.Position = (long)Int128.Min(start, file.Length);
        if (ReadItems(file, column.AsSpan(0, rows)) is int count && count < rows)
            throw CutShort(RowsRead + count, index);
        for (int row = 0, width = table.Length / rows; row < rows; row++)
            table[row * width + index] = column[row];
    }

    /// <summary>Reads as many numbers as there are room and bytes for, and returns how many.</summary>
    private int ReadItems(Stream source, Span<double> values)
    {
        // Doubles are read into their place.
        if (type != "f8")
            Scratch.Reserve(ref bytes, values.Length * itemSize);
        var stored = type == "f8" ? MemoryMarshal.AsBytes(values) : bytes.AsSpan(0, values.Length * itemSize);
        int count = source.ReadAtLeast(stored, stored.Length, throwOnEndOfStream: false) / itemSize;
        for (int at = 0; bigEndian && at < stored.Length; at += itemSize)
            stored.Slice(at, itemSize).Reverse();
        switch (type)
        {
            case "f4": Widen<float>(stored, values); break;
            case "f2": Widen<Half>(stored, values); break;
            case "i8": Widen<long>(stored, values); break;
            case "i4": Widen<int>(stored, values); break;
            case "i2": Widen<short>(stored, values); break;
            case "i1": Widen<sbyte>(stored, values); break;
            case "u8": Widen<ulong>(stored, values); break;
            case "u4": Widen<uint>(stored, values); break;
            case "u2": Widen<ushort>(stored, values); break;
            case "u1" or "b1": Widen<byte>(stored, values); break;
        }

        return count;
    }

    private InvalidInputException CutShort(long row, int index) =>
        Error($"the file ends at row {row}, column {index} (counting from 0), but its header promises {ShapeText}.");
}

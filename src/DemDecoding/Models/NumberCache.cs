using System.Buffers.Text;

namespace DemDecoding.Models;

/// <summary>
/// Converts decimals to numbers. A model repeats a few hundred probabilities of some twenty digits each, and finding
/// one again is far quicker than rounding it correctly.
/// </summary>
internal sealed class NumberCache
{
    private const int SlotBits = 11, LongestKey = 32;

    private readonly byte[] keys = new byte[LongestKey << SlotBits], lengths = new byte[1 << SlotBits];
    private readonly double[] values = new double[1 << SlotBits];

    /// <summary>Whether the whole text is a finite number.</summary>
    public bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        if (text.Length is 0 or > LongestKey)
            return Convert(text, out value);

        uint hash = 0;
        foreach (byte letter in text)
            hash = hash * 31 + letter;
        int slot = (int)(hash * 0x9E3779B1 >> (32 - SlotBits));
        var key = new Span<byte>(keys, slot * LongestKey, text.Length);
        value = values[slot];
        if (lengths[slot] == text.Length && text.SequenceEqual(key))
            return true;
        if (!Convert(text, out value))
            return false;

        text.CopyTo(key);
        (lengths[slot], values[slot]) = ((byte)text.Length, value);
        return true;
    }

    private static bool Convert(ReadOnlySpan<byte> text, out double value) =>
        Utf8Parser.TryParse(text, out value, out int length) && length == text.Length && double.IsFinite(value);
}

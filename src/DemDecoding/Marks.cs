using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A set of small integers that is emptied in constant time.</summary>
internal sealed class Marks(int capacity)
{
    private readonly ushort[] stamps = Scratch.Zeros<ushort>(capacity);
    private ushort current = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        if (++current == 0)
        {
            Array.Clear(stamps);
            current = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int item) => stamps[item] == current;

    /// <summary>Adds an item, and tells whether it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int item)
    {
        bool added = stamps[item] != current;
        stamps[item] = current;
        return added;
    }

    /// <summary>Adds an item or takes it out, and tells whether it is now in the set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Toggle(int item)
    {
        bool added = stamps[item] != current;
        stamps[item] = (ushort)(current & -(added ? 1 : 0));
        return added;
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A set of small integers that is emptied in constant time.</summary>
internal sealed class Marks(int capacity)
{
    /// <summary>An item is in the set if its stamp is the current one, and no stamp is above that.</summary>
    public ushort[] Stamps { get; } = Scratch.Zeros<ushort>(capacity);

    public ushort Current { get; private set; } = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        if (++Current == 0)
        {
            Array.Clear(Stamps);
            Current = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int item) => Stamps[item] == Current;

    /// <summary>Adds an item, and tells whether it is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int item)
    {
        bool added = Stamps[item] != Current;
        Stamps[item] = Current;
        return added;
    }

    /// <summary>Adds an item or takes it out, and tells whether it is now in the set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Toggle(int item)
    {
        bool added = Stamps[item] != Current;
        Stamps[item] = (ushort)(Current & -(added ? 1 : 0));
        return added;
    }
}

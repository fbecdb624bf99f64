namespace DemDecoding.Propagation;

/// <summary>
/// A vector of 16-bit integers, one shot in each lane. Every operation gives the same bits at every width and on every
/// processor, and none lets one lane affect another.
/// </summary>
internal interface IShortLanes<T>
    where T : unmanaged, IShortLanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(short value);

    /// <summary>Adds, saturating.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>Subtracts, saturating.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>The low 16 bits of the product.</summary>
    static abstract T operator *(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T value, int count);

    static abstract T operator >>(T value, int count);

    static abstract T Abs(T value);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>By how much the left exceeds the right, or zero, both read as unsigned.</summary>
    static abstract T Excess(T left, T right);

    /// <summary>The value times <paramref name="fraction"/> / 32768, rounded half up.</summary>
    static abstract T Scale(T value, T fraction);

    /// <summary>A bit for each lane in which the left is less than the right.</summary>
    static abstract uint Below(T left, T right);

    /// <summary>
    /// Reads each lane as the top half of a float, and adds it to that lane's sum: even and odd lanes apart.
    /// </summary>
    static abstract void Accumulate(ref T evenSums, ref T oddSums, T terms);

    /// <summary>The top half of each lane's sum after one of its terms is taken out.</summary>
    static abstract T Without(T evenSums, T oddSums, T terms);
}

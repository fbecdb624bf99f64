namespace DemDecoding;

/// <summary>Stim's ways to store shots.</summary>
public enum ShotFormat
{
    /// <summary><c>01</c>: a line of zeros and ones for each shot.</summary>
    ZeroOne,

    /// <summary><c>b8</c>: eight bits to a byte, low bit first; each shot takes a whole number of bytes.</summary>
    B8,

    /// <summary><c>r8</c>: a byte for each one, holding the number of zeros before it.</summary>
    R8,

    /// <summary><c>ptb64</c>: 64 shots at a time, with eight bytes for each bit position.</summary>
    Ptb64,

    /// <summary><c>hits</c>: a line for each shot, with the positions of its ones between commas.</summary>
    Hits,

    /// <summary><c>dets</c>: a line for each shot, such as <c>shot D3 D7 L0</c>.</summary>
    Dets,
}

namespace DemDecoding;

/// <summary>The order in which belief propagation updates its messages.</summary>
public enum Schedule
{
    /// <summary>Check by check: each sees what the checks before it sent in the same iteration.</summary>
    Layered,

    /// <summary>Every check sees the beliefs of the previous iteration.</summary>
    Parallel,
}

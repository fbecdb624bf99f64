namespace DemDecoding.Native;

/// <summary>How a call ended. Python raises an exception of its own for each failure.</summary>
internal enum Status
{
    Success,
    InvalidInput,
    OutOfMemory,
    Cancelled,
    Fault,
}

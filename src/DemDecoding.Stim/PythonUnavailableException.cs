namespace DemDecoding.Stim;

/// <summary>Python, its shared library or a package is missing. The message gives the command that mends it.</summary>
public sealed class PythonUnavailableException : InvalidInputException
{
    internal PythonUnavailableException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}

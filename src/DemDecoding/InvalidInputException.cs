namespace DemDecoding;

/// <summary>A model, shot or other input is wrong. The message names the place and the cause.</summary>
/// <param name="message">The place and the cause, fit to show to a user.</param>
/// <param name="innerException">The failure that revealed the problem, if any.</param>
public class InvalidInputException(string message, Exception? innerException = null)
    : Exception(message, innerException);

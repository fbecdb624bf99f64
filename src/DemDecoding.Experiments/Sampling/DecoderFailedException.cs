namespace DemDecoding.Experiments.Sampling;

/// <summary>Someone else's decoder cannot go on. That is no reason to stop the decoders beside it.</summary>
internal sealed class DecoderFailedException(string message, Exception? innerException = null)
    : InvalidInputException(message, innerException);

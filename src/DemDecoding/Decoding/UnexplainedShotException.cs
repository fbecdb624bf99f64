namespace DemDecoding;

/// <summary>No set of the model's mechanisms gives a shot's detection events.</summary>
public sealed class UnexplainedShotException : InvalidInputException
{
    internal UnexplainedShotException(long shot)
        : base($"No set of the model's errors explains shot {shot} (counting from 0). "
            + "The shots probably come from another model, or are in another format.")
        => Shot = shot;

    /// <summary>The first such shot's index in its batch.</summary>
    public long Shot { get; }
}

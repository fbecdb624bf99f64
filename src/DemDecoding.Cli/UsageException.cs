namespace DemDecoding.Cli;

/// <summary>The command was called wrongly, whatever its files hold.</summary>
internal sealed class UsageException(string message) : Exception(message);

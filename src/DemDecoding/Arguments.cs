using System.Globalization;

namespace DemDecoding;

/// <summary>The checks that both kinds of decoder make on their settings and batches.</summary>
internal static class Arguments
{
    /// <summary>Returns a setting if it is allowed, and otherwise says what it must be.</summary>
    public static T Checked<T>(T value, bool allowed, string name, string rule) => allowed
        ? value
        : throw new ArgumentOutOfRangeException(
            null, string.Create(CultureInfo.InvariantCulture, $"{name} must be {rule}, not {value}."));

    public static void RequireCount(int actual, long expected, string things, string parameter)
    {
        if (actual != expected)
            throw new ArgumentException($"Expected {expected} {things}, not {actual}.", parameter);
    }
}

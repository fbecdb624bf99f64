using System.Globalization;

namespace DemDecoding;

internal static class Tuning
{
    public static readonly int Alternate = (int)Get("ALT", 1);
    public static readonly int Walk = (int)Get("WALK", 0);
    public static readonly int Flips = (int)Get("FLIPS", 1);
    public static readonly int Tenure = (int)Get("TENURE", 8);
    public static readonly int Accept = (int)Get("ACCEPT", 1);
    public static readonly int Step = (int)(128 * Get("STEP", 2));
    public static readonly int Whole = (int)Get("WHOLE", 2000);
    public static readonly int Leave = (int)Get("LEAVE", 0);

    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, CultureInfo.InvariantCulture) : fallback;
}

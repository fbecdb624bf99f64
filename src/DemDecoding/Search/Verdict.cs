namespace DemDecoding.Search;

/// <summary>The lightest correction found for a syndrome, and the lightest of any other logical class.</summary>
internal sealed class Verdict
{
    public Correction Best { get; private set; } = new();

    public Correction Rival { get; private set; } = new();

    public bool HasRival => Rival.Weight < Correction.None;

    public long Gap => HasRival ? Rival.Weight - Best.Weight : Correction.None;

    public double GapInNats => HasRival ? (double)Gap / Correction.Nat : double.PositiveInfinity;

    public void Set(Verdict other)
    {
        Best.Set(other.Best);
        Rival.Set(other.Rival);
    }

    public void Clear() => (Best.Weight, Rival.Weight) = (Correction.None, Correction.None);

    /// <summary>The place in which to write a correction that deserves one, or null.</summary>
    public Correction? PlaceFor(long weight, ulong signature)
    {
        if (weight >= Best.Weight)
            return signature != Best.Signature && weight < Rival.Weight ? Rival : null;
        if (signature != Best.Signature)
            (Best, Rival) = (Rival, Best);
        return Best;
    }
}

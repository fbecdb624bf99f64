namespace DemDecoding.Search;

/// <summary>A set of columns that gives some syndrome, with its weight and logical class.</summary>
internal sealed class Correction
{
    /// <summary>The weight of a likelihood ratio of e.</summary>
    public const int Nat = 1024;

    /// <summary>The weight of a correction that has not been found. Sums of a few do not overflow.</summary>
    public const long None = long.MaxValue / 4;

    public IntList Columns { get; } = new();

    public long Weight { get; set; }

    public ulong Signature { get; set; }

    public void Clear()
    {
        Columns.Clear();
        (Weight, Signature) = (0, 0);
    }

    public void Set(Correction other)
    {
        Columns.Set(other.Columns.Span);
        (Weight, Signature) = (other.Weight, other.Signature);
    }

    public void Add(int column, int weight, ulong signature)
    {
        Columns.Add(column);
        (Weight, Signature) = (Weight + weight, Signature ^ signature);
    }

    /// <summary>Adds a correction that shares no column with this one.</summary>
    public void Add(Correction other)
    {
        Columns.Add(other.Columns.Span);
        (Weight, Signature) = (Weight + other.Weight, Signature ^ other.Signature);
    }
}

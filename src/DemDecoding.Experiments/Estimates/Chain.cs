namespace DemDecoding.Experiments.Estimates;

/// <summary>A Markov chain over the errors on which the decoder fails.</summary>
internal sealed record Chain
{
    /// <summary>The faults that it has held ever since its family began.</summary>
    private int[] inherited;

    public Chain(int[] error, double share) => (Error, inherited, Share) = (error, error, share);

    public int[] Error { get; private set; }

    /// <summary>The part of the failure rate that it stands for.</summary>
    public double Share { get; set; }

    /// <summary>Copies of a chain share this, until one has let go of every fault that the family began with.</summary>
    public object Family { get; private set; } = new();

    public void MoveTo(int[] error)
    {
        (Error, inherited) = (error, Array.FindAll(inherited, fault => Array.BinarySearch(error, fault) >= 0));
        if (inherited.Length == 0)
            (Family, inherited) = (new(), error);
    }
}

using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>
/// One shot's posterior log-likelihood ratios. A negative one says that its column is believed to have happened.
/// </summary>
/// <param name="ratios">
/// The ratio of column 0 and, at every <paramref name="stride"/> from it, those of the others.
/// </param>
/// <param name="stride">The number of shots whose ratios are interleaved.</param>
/// <param name="cut">The ratio from which a column is reliable.</param>
/// <param name="unreliable">The columns below the cut.</param>
internal readonly ref struct Posteriors(ReadOnlySpan<short> ratios, int stride, int cut, BeliefList unreliable)
{
    /// <summary>A column that is chosen although its ratio is above this casts doubt on the beliefs.</summary>
    public const int Surprising = 4 * QuantizedGraph.Bit;

    private readonly ReadOnlySpan<short> ratios = ratios;

    public int Cut => cut;

    public BeliefList Unreliable => unreliable;

    public int this[int column] => ratios[column * stride];

    /// <summary>The strongest belief against any of these columns, or zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Surprise(ReadOnlySpan<int> columns)
    {
        int most = 0;
        foreach (int column in columns)
            most = Math.Max(most, this[column]);
        return most;
    }
}

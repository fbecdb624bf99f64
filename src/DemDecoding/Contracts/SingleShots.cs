using DemDecoding.Models;

namespace DemDecoding.Contracts;

/// <summary>A pipeline that hands each shot on to others, to which it is a block of that one shot.</summary>
internal abstract class SingleShots : IPipeline, IShotBlock
{
    private IShotBlock outer = null!;
    private int current;

    public int Count => 1;

    public ref DecodingStatistics Statistics => ref outer.Statistics;

    public CancellationToken Cancellation => outer.Cancellation;

    public bool WantsGaps => outer.WantsGaps;

    public bool WantsCorrections => outer.WantsCorrections;

    public bool HasPriors => outer.HasPriors;

    public virtual void Decode(IShotBlock block)
    {
        for ((outer, current) = (block, 0); current < block.Count; current++)
            DecodeShot();
    }

    public ReadOnlySpan<ColumnWeight> Reweighed(int shot) => outer.Reweighed(current);

    public virtual ReadOnlySpan<UndetectableError> Undetectable(int shot) => outer.Undetectable(current);

    public virtual Span<double> ObservableGaps(int shot) => outer.ObservableGaps(current);

    public virtual Span<double> Posteriors(int shot) => outer.Posteriors(current);

    public virtual ReadOnlySpan<int> Syndrome(int shot) => outer.Syndrome(current);

    public virtual void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap) =>
        outer.Report(current, columns, stage, gap);

    protected abstract void DecodeShot();
}

using DemDecoding.Decoding;

namespace DemDecoding.Gauges;

/// <summary>
/// Decodes each shot on the problem without gauges, and then adds the gauges that its answer implies. A shot with
/// weights of its own may have no such gauges, so the problem as it was given decodes it.
/// </summary>
/// <remarks>To the pipelines that it wraps, it is a block of one shot.</remarks>
internal sealed class GaugePipeline(GaugeFixing fixing, IPipeline gaugeFree, Lazy<IPipeline> asGiven)
    : IPipeline, IShotBlock
{
    private readonly GaugeSum sum = new(fixing);
    private readonly IntList chosen = new();
    private IShotBlock outer = null!;
    private int current;

    public int Count => 1;

    public ref DecodingStatistics Statistics => ref outer.Statistics;

    public CancellationToken Cancellation => outer.Cancellation;

    public bool WantsGaps => outer.WantsGaps;

    public bool WantsCorrections => outer.WantsCorrections;

    private bool IsFixed => outer.Reweighed(current).IsEmpty;

    public void Decode(IShotBlock block)
    {
        for ((outer, current) = (block, 0); current < block.Count; current++)
            (IsFixed ? gaugeFree : asGiven.Value).Decode(this);
    }

    public ReadOnlySpan<ColumnWeight> Reweighed(int shot) => outer.Reweighed(current);

    public Span<double> ObservableGaps(int shot) => outer.ObservableGaps(current);

    public Span<double> Posteriors(int shot) => [];

    public ReadOnlySpan<int> Syndrome(int shot) =>
        IsFixed ? sum.Clear(outer.Syndrome(current), []) : outer.Syndrome(current);

    public void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap) =>
        outer.Report(current, IsFixed ? WithGauges(columns) : columns, stage, gap);

    private ReadOnlySpan<int> WithGauges(ReadOnlySpan<int> columns)
    {
        chosen.Clear();
        foreach (int column in columns)
            chosen.Add(fixing.SourceColumn(column));
        sum.Clear(outer.Syndrome(current), chosen.Span);
        return sum.Columns;
    }
}

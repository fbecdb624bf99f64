using DemDecoding.Contracts;
using DemDecoding.Models;

namespace DemDecoding.Gauges;

/// <summary>
/// Decodes each shot on the problem without gauges, and then adds the gauges that its answer implies. A shot with
/// weights of its own may have no such gauges, so the problem as it was given decodes it. That problem also gives the
/// posteriors, since only it has the gauges' columns.
/// </summary>
internal sealed class GaugePipeline(GaugeFixing fixing, IPipeline gaugeFree, IPipeline asGiven) : SingleShots
{
    private readonly GaugeSum sum = new(fixing);
    private readonly IntList chosen = new();
    private UndetectableError[] undetectable = [];
    private Job job;

    private enum Job { AsGiven, PosteriorsAlone, GaugeFree }

    /// <summary>A gauge can hide an error that flips an observable, which is then undetectable too.</summary>
    public override ReadOnlySpan<UndetectableError> Undetectable(int shot)
    {
        ReadOnlySpan<UndetectableError> given = base.Undetectable(shot), hidden = fixing.Fixed.Undetectable;
        if (job != Job.GaugeFree)
            return given;
        Array.Resize(ref undetectable, given.Length + hidden.Length);
        given.CopyTo(undetectable);
        hidden.CopyTo(undetectable.AsSpan(given.Length));
        return undetectable;
    }

    public override Span<double> Posteriors(int shot) => job == Job.GaugeFree ? [] : base.Posteriors(shot);

    public override ReadOnlySpan<int> Syndrome(int shot) =>
        job == Job.GaugeFree ? sum.Clear(base.Syndrome(shot), []) : base.Syndrome(shot);

    public override void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        if (job != Job.PosteriorsAlone)
            base.Report(shot, job == Job.GaugeFree ? WithGauges(columns) : columns, stage, gap);
    }

    protected override void DecodeShot()
    {
        if (!Reweighed(0).IsEmpty)
        {
            Run(Job.AsGiven, asGiven);
            return;
        }

        var counts = Statistics;
        if (!base.Posteriors(0).IsEmpty)
            Run(Job.PosteriorsAlone, asGiven);
        Statistics = counts;
        Run(Job.GaugeFree, gaugeFree);
    }

    private void Run(Job job, IPipeline pipeline)
    {
        this.job = job;
        pipeline.Decode(this);
    }

    private ReadOnlySpan<int> WithGauges(ReadOnlySpan<int> columns)
    {
        chosen.Clear();
        foreach (int column in columns)
            chosen.Add(fixing.SourceColumn(column));
        sum.Clear(base.Syndrome(0), chosen.Span);
        return sum.Columns;
    }
}

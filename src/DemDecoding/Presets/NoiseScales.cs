using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Models;

namespace DemDecoding.Presets;

/// <summary>
/// A problem's tables for each scale of noise, made when a shot first needs them. The tempering, the quiet messages and
/// the ordinary surprise all follow the priors, so a shot whose own priors are far from the model's needs other tables.
/// Scale n expects 4^n times the model's faults. It is shared between threads.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="prepare">Makes the tables for some priors, and returns what makes a thread's pipeline.</param>
internal sealed class NoiseScales(DecodingProblem problem, Func<double[], Func<IPipeline>> prepare)
{
    /// <summary>Every column counts as at least this likely, so that priors of zero scale too.</summary>
    private const double LeastPrior = 1e-14;

    private readonly ConcurrentDictionary<int, Lazy<Func<IPipeline>>> prepared = new();

    private float[] Odds => field ??= Array.ConvertAll(problem.Weights, weight => OddsOf((float)weight));

    private double Faults => field > 0 ? field : field = Odds.Sum(odds => (double)odds);

    /// <summary>
    /// The scale nearest to a shot's own weights. It leaves out what they make a toss of a coin or nearly, such as an
    /// erasure, which says nothing of the noise elsewhere.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public int Of(ReadOnlySpan<ColumnWeight> reweighed)
    {
        var (usual, faults) = (Odds, Faults);
        foreach (var (column, weight) in reweighed)
            faults += weight > 1 ? OddsOf(weight) - usual[column] : 0;
        return Math.ILogB(2 * Math.Max(faults / Faults, LeastPrior)) >> 1;
    }

    public IPipeline NewPipeline(int scale) =>
        prepared.GetOrAdd(scale, _ => new(() => prepare(PriorsAt(scale)))).Value();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float OddsOf(float nats) =>
        Weight.ToOdds(float.ConvertToIntegerNative<int>(float.MinNative(nats, 40) * (float)Weight.Nat))
        + (float)LeastPrior;

    private double[] PriorsAt(int scale) => scale == 0
        ? problem.Priors
        : Array.ConvertAll(problem.Priors, prior => Math.Min(Math.ScaleB(prior + LeastPrior, 2 * scale), 0.5));
}

/// <summary>Decodes each shot with the tables of its own scale of noise.</summary>
internal sealed class ScaledPipeline(NoiseScales scales, IPipeline? usual = null) : SingleShots
{
    private readonly Dictionary<int, IPipeline> pipelines = usual is null ? [] : new() { [0] = usual };

    public override void Decode(IShotBlock block)
    {
        if (block.HasPriors)
            base.Decode(block);
        else
            At(0).Decode(block);
    }

    protected override void DecodeShot() => At(scales.Of(Reweighed(0))).Decode(this);

    private IPipeline At(int scale) =>
        pipelines.TryGetValue(scale, out var pipeline) ? pipeline : pipelines[scale] = scales.NewPipeline(scale);
}

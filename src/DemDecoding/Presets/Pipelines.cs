using DemDecoding.Contracts;
using DemDecoding.Gauges;
using DemDecoding.Models;
using DemDecoding.Tiers;

namespace DemDecoding.Presets;

/// <summary>Chooses the pipeline for a preset and a problem.</summary>
internal static class Pipelines
{
    /// <summary>Builds the shared tables, and returns what makes a thread's pipeline.</summary>
    public static Func<IPipeline> For(DecodingProblem problem, DecoderOptions options, int vectorBits)
    {
        if (options.Preset == DecoderOptions.Paper.Preset)
            return () => new PaperPipeline(problem, options, vectorBits);

        var scales = new NoiseScales(problem, priors => Tiered(problem, options, priors));
        if (!GaugeFixing.IsNeeded(problem))
            return () => new ScaledPipeline(scales, scales.NewPipeline(0));

        var fixing = new GaugeFixing(problem);
        var gaugeFree = Tiered(fixing.Fixed, options, fixing.Fixed.Priors);
        return () => new GaugePipeline(fixing, gaugeFree(), new ScaledPipeline(scales));
    }

    private static Func<IPipeline> Tiered(DecodingProblem problem, DecoderOptions options, double[] typicalPriors)
    {
        var tiered = new TieredProblem(problem, options, typicalPriors);
        var calibration = new Calibration(tiered, Traits.Of(tiered));

        // The first thread's memory is made now, so that the first shot takes no longer than the others.
        TieredPipeline? ready = new(tiered, calibration);
        return () => Interlocked.Exchange(ref ready, null) ?? new TieredPipeline(tiered, calibration);
    }
}

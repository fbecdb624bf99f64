using DemDecoding.Gauges;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Tiers;

namespace DemDecoding.Decoding;

/// <summary>Chooses the pipeline for a preset and a problem.</summary>
internal static class Pipelines
{
    /// <summary>Builds the shared tables, and returns what makes a thread's pipeline.</summary>
    public static Func<IPipeline> For(DecodingProblem problem, DecoderOptions options, int vectorBits)
    {
        if (options.Preset == DecoderOptions.Paper.Preset)
            return () => new PaperPipeline(problem, options, vectorBits);

        var tiered = Tiered(problem, options);
        return () => new PosteriorPipeline(
            tiered(), new(() => SumProductPropagation.Create(problem, options, vectorBits)));
    }

    private static Func<IPipeline> Tiered(DecodingProblem problem, DecoderOptions options)
    {
        var asGiven = new Lazy<TieredProblem>(() => new TieredProblem(problem, options));
        if (!GaugeFixing.IsNeeded(problem))
            return asGiven.Value.NewPipeline;

        var fixing = new GaugeFixing(problem);
        var gaugeFree = new TieredProblem(fixing.Fixed, options);
        return () => new GaugePipeline(fixing, gaugeFree.NewPipeline(), new(() => asGiven.Value.NewPipeline()));
    }
}

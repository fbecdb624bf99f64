using DemDecoding.Models;

namespace DemDecoding.Decoding;

/// <summary>Builds a problem's shared tables, and returns what makes a thread's pipeline.</summary>
internal delegate Func<IPipeline> PipelineFactory(DecodingProblem problem);

/// <summary>A problem, and what makes a pipeline for it.</summary>
internal sealed class PipelineSource(DecodingProblem problem, PipelineFactory pipelines)
{
    public DecodingProblem Problem => problem;

    public Func<IPipeline> NewPipeline { get; } = pipelines(problem);
}

using DemDecoding.Contracts;
using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>Builds a problem's shared tables, and returns what makes a thread's pipeline.</summary>
internal delegate Func<IPipeline> PipelineFactory(DecodingProblem problem);

/// <summary>
/// A problem, and what makes pipelines for it. The first is made at once, so that no shot waits for it.
/// </summary>
internal sealed class PipelineSource
{
    private readonly Func<IPipeline> make;
    private IPipeline? ready;

    public PipelineSource(DecodingProblem problem, PipelineFactory pipelines)
    {
        (Problem, make) = (problem, pipelines(problem));
        ready = make();
    }

    public DecodingProblem Problem { get; }

    public IPipeline NewPipeline() => Interlocked.Exchange(ref ready, null) ?? make();
}

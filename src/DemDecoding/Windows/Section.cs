using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>
/// What is decoded in one piece: a whole model, or a window of one. Only the errors that it commits count toward the
/// answer. Immutable, and shared between threads.
/// </summary>
internal sealed class Section
{
    private readonly DetectorErrorModel model;
    private readonly Lazy<PipelineSource> reweighable;
    private readonly int? committedDetectors;

    /// <param name="model">The section's own detectors and errors.</param>
    /// <param name="pipelines">What decodes it.</param>
    /// <param name="committedDetectors">Errors that begin below this detector are committed; with null, all.</param>
    /// <param name="problem">The columns to decode, if not those that can be detected and can vary.</param>
    /// <param name="openEnd">The <see cref="DecodingProblem.OpenEnd"/> of a window.</param>
    public Section(
        DetectorErrorModel model,
        PipelineFactory pipelines,
        int? committedDetectors = null,
        DecodingProblem? problem = null,
        int openEnd = int.MaxValue)
    {
        (this.model, this.committedDetectors) = (model, committedDetectors);
        Plain = new PipelineSource(problem ?? new DecodingProblem(model) { OpenEnd = openEnd }, pipelines);
        reweighable = new(() => model.Merged.ErrorPriors.ContainsAny(0, 1) || model.Priors.Contains(1)
            ? new PipelineSource(DecodingProblem.WithEveryColumn(model, openEnd), pipelines)
            : Plain);

        byte[] all = new byte[ShotBatch.BytesFor(DetectorCount)], committed = new byte[all.Length];
        var observables = new byte[ShotBatch.BytesFor(model.ObservableCount)];
        var merged = model.Merged;
        for (int mechanism = 0; mechanism < merged.Priors.Length; mechanism++)
        {
            if (merged.Priors[mechanism] <= 0.5)
                continue;
            merged.Checks.XorColumnInto(mechanism, all);
            if (Commits(merged.Checks.Column(mechanism)))
            {
                merged.Checks.XorColumnInto(mechanism, committed);
                merged.Observables.XorColumnInto(mechanism, observables);
            }
        }

        LikelyDetectors = PackedBits.Ones(all, DetectorCount);
        CommittedLikelyDetectors = PackedBits.Ones(committed, DetectorCount);
        CommittedLikelyObservables = PackedBits.Ones(observables, model.ObservableCount);
    }

    public DetectorErrorModel Model => model;

    public int DetectorCount => model.DetectorCount;

    public int ErrorCount => model.ErrorCount;

    public bool IsLast => committedDetectors is null;

    /// <summary>For shots with the model's priors.</summary>
    public PipelineSource Plain { get; }

    /// <summary>For shots with priors of their own. It is built on first use, unless the plain one serves.</summary>
    public PipelineSource Reweighable => reweighable.Value;

    /// <summary>What the mechanisms above one half flip, which are taken to have happened.</summary>
    public int[] LikelyDetectors { get; }

    /// <summary>The same for those of them that are committed.</summary>
    public int[] CommittedLikelyDetectors { get; }

    /// <inheritdoc cref="CommittedLikelyDetectors"/>
    public int[] CommittedLikelyObservables { get; }

    /// <summary>Whether a mechanism with these detectors is committed.</summary>
    public bool Commits(ReadOnlySpan<int> detectors) => detectors.IsEmpty || !(detectors[0] >= committedDetectors);

    public bool CommitsError(int error) => IsLast || model.Rolled.Stored.LowestDetector(error) < committedDetectors;
}

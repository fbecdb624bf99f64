using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Estimates the rates of one point's decoders: each by <see cref="Splitting"/>, or only a guide's, and the others'
/// by <see cref="Handover"/>.
/// </summary>
/// <param name="point">An experiment that has no <see cref="Obstacle"/>.</param>
/// <param name="options">The budget, and the guide.</param>
/// <param name="file">Gives the estimates that need no more work, and gets the new ones; or null.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Estimator(
    SweepPoint point, EstimateOptions options, EstimateFile? file, CancellationToken cancellation)
{
    private readonly Lazy<Faults> faults = new(() => new Faults(point.Model!.Value));
    private readonly HashSet<string> warned = [];

    /// <summary>The guide's trials and failing errors, once it has a rate.</summary>
    private (Trials Trials, Repeat[] Repeats)? guide;

    /// <summary>The order in which they must be estimated: the guide is first.</summary>
    public IEnumerable<IBatchDecoder> Decoders => point.Decoders.OrderBy(decoder => decoder.Name != options.Guide);

    /// <summary>Why a point's rates cannot be estimated, or null if they can.</summary>
    public static string? Obstacle(SweepPoint point, EstimateOptions options) =>
        point.Model is null ? "An estimate needs a detector error model, which this source of shots does not give."
        : point.PostselectedDetectors.Count + point.PostselectedObservables.Count > 0
            ? "An estimate is over all shots, so it cannot post-select them."
        : options.Guide is { } name && point.Decoders.All(decoder => decoder.Name != name)
            ? $"The guide '{name}' is not among the decoders of {point.Name}: "
                + $"{string.Join(", ", point.Decoders.Select(decoder => decoder.Name))}."
        : options is { Guide: null, GuideShots: not null } ? "There are shots for a guide, but no guide is named."
        : null;

    /// <param name="decoder">The next of the <see cref="Decoders"/>.</param>
    /// <param name="report">Told of the share of its budget that is gone.</param>
    public RateEstimate Estimate(IBatchDecoder decoder, Action<double>? report = null)
    {
        if (point.Source is ICircuitSource { ModelCaveat: { } caveat } && warned.Add(caveat))
            options.Warn(caveat);

        // The others need the guide's failing errors, which are not stored.
        var stored = Stored(decoder);
        if (stored is not null && (decoder.Name != options.Guide || Decoders.All(other => Stored(other) is not null)))
            return stored;

        var estimate = Run(decoder, report);
        if (stored is null)
            file?.Append(estimate);
        return stored ?? estimate;
    }

    private RateEstimate? Stored(IBatchDecoder decoder) =>
        file?.Find(Tally.Empty(point, decoder).StrongId, Work.Of(options, decoder.Name));

    private RateEstimate Run(IBatchDecoder decoder, Action<double>? report)
    {
        var (row, work) = (Tally.Empty(point, decoder), Work.Of(options, decoder.Name));
        decoder.Prepare();
        var warnings = point.Model!.Value.Warnings.Concat((decoder as IDetailedDecoder)?.Warnings ?? [])
            .Concat(point.Warnings);
        foreach (string warning in warnings.Where(warned.Add))
            options.Warn($"{point.Name}: {warning}");

        // Points that share a seed must still be independent, or a fit over them would be too sure.
        ulong seed = Hash.Of(Convert.ToUInt64(row.StrongId[..16], 16), options.Seed ?? ShotSequence.FreshSeed());
        var trials = new Trials(faults.Value, decoder, work, options.Threads, seed, cancellation);
        trials.Progressed += report;
        var verdict = work.Guide is null ? Split(trials, seed) : HandOver(trials, seed);
        trials.Progressed -= report;
        return new RateEstimate(row.Decoder, row.StrongId, row.Metadata, verdict, trials.Count, trials.Seconds)
        {
            Work = work,
        };
    }

    private Verdict Split(Trials trials, ulong seed)
    {
        var splitting = new Splitting(faults.Value, trials, seed);
        var verdict = splitting.Run();
        if (options.Guide is not null && verdict.Rate is not null)
            guide = (trials, splitting.Population);
        return verdict;
    }

    private Verdict HandOver(Trials trials, ulong seed)
    {
        var verdict = guide is var (guideTrials, repeats)
            ? new Handover(faults.Value, trials, guideTrials).Run(repeats, seed)
            : Verdict.None($"Its guide, {options.Guide}, has no confident number.");
        return verdict with { Method = $"{Verdict.BySplitting}, guided by {options.Guide}" };
    }
}

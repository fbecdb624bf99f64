using DemDecoding.Distances;
using DemDecoding.Experiments.Estimates;

namespace DemDecoding.Experiments.Budgets;

/// <summary>
/// How the probability of a shot's faults changes as one source's noise is scaled. The derivative of its logarithm is
/// about the number of that source's faults in the shot, less their mean number. Its mean over failing shots is the
/// source's exponent. A fault that several sources can give counts for each by its part of the probability.
/// </summary>
internal sealed class Sensitivity
{
    private readonly List<(int Source, double Count)>[] ofFault;

    public Sensitivity(DetectorErrorModel model, Faults faults, NoiseSources sources)
    {
        var tagged = DetectorErrorModel.Parse(sources.TaggedModel, model.Rolled.Limits);
        var tags = ErrorTags.Of(sources.TaggedModel);
        var owners = tags.Distinct().ToDictionary(tag => tag, sources.OfTag);
        Names = [.. sources.Names.Union(owners.Values.SelectMany(names => names))];
        var numbers = Names.Index().ToDictionary(name => name.Item, name => name.Index);
        var faultOf = faults.Columns.Index().ToDictionary(fault => Targets(model, fault.Item), fault => fault.Index);

        MeanCounts = new double[Names.Length];
        ofFault = [.. faults.Columns.Select(_ => new List<(int, double)>())];
        foreach (var (error, column) in tagged.Merged.MechanismOf.Index())
        {
            double own = tagged.ErrorPriors[error];
            if (column < 0 || own == 0.5 || !faultOf.TryGetValue(Targets(tagged, column), out int fault))
                continue;

            // The error toggles its column, so it moves the column's probability by less where that is near a half.
            double merged = model.ColumnPriors[faults.Columns[fault]], rarer = Math.Min(merged, 1 - merged);
            string[] names = owners[tags[error]];
            double rise = own * (1 - 2 * rarer) / (1 - 2 * own) / names.Length;
            foreach (string name in names)
            {
                ofFault[fault].Add((numbers[name], rise / (rarer * (1 - rarer))));
                MeanCounts[numbers[name]] += rise / (1 - rarer);
            }
        }

        LargestCounts = new double[Names.Length];
        foreach (var (fault, parts) in ofFault.Index())
        {
            ofFault[fault] = [.. parts.GroupBy(
                part => part.Source, part => part.Count, (source, counts) => (source, counts.Sum()))];
            foreach (var (source, count) in ofFault[fault])
                LargestCounts[source] = Math.Max(LargestCounts[source], count);
        }
    }

    public string[] Names { get; }

    /// <summary>For each source, the mean over all shots of what <see cref="Count"/> adds.</summary>
    public double[] MeanCounts { get; }

    /// <summary>For each source, the most that one fault counts for it.</summary>
    public double[] LargestCounts { get; }

    /// <summary>Adds each source's faults in an error, times a weight.</summary>
    public void Count(int[] error, double weight, double[] counts)
    {
        foreach (int fault in error)
        {
            foreach (var (source, count) in ofFault[fault])
                counts[source] += weight * count;
        }
    }

    private static (ulong, ulong) Targets(DetectorErrorModel model, int column) => (
        Sector.Fingerprint(model.CheckMatrix.Column(column)),
        Sector.Fingerprint(model.ObservableMatrix.Column(column)));
}

using System.Text.Json;
using DemDecoding.Learning;

namespace DemDecoding;

/// <summary>How well a model fits some shots, before and after it has learned from them.</summary>
public sealed class ModelFit
{
    private const int MostCorrelations = 20;

    internal ModelFit(DetectorErrorModel model, Learner learner)
    {
        var (seen, coordinates) = (learner.Seen, TimePools.Coordinates(model));
        var before = new PairChances(model.CheckMatrix, model.ColumnPriors, seen.Reach);
        var after = new PairChances(model.CheckMatrix, learner.Priors, seen.Reach);
        (Shots, ShotsFitted) = (seen.Shots, learner.ShotsFitted);
        Rates = [.. Enumerable.Range(0, seen.Detectors).Select(detector =>
            new FitValue([detector], coordinates, Rate(detector), before.Rate(detector), after.Rate(detector)))];

        // The largest of n normal deviates is near the root of 2 ln n.
        double bar = 1 + Math.Sqrt(2 * Math.Log(2.0 + (double)seen.Detectors * seen.Reach));
        var strongest = new PriorityQueue<FitValue, double>();
        for (int first = 0; first < seen.Detectors; first++)
        {
            for (int second = first + 1; second < seen.EndOf(first); second++)
            {
                var (given, learned) = (before.Correlation(first, second), after.Correlation(first, second));
                UnexplainedBefore += Excess(first, second, given) > bar ? 1 : 0;
                if (Excess(first, second, learned) <= bar)
                    continue;
                UnexplainedAfter++;
                double found = PairChances.Correlation(Rate(first), Rate(second), (double)seen[first, second] / Shots);
                strongest.Enqueue(new FitValue([first, second], coordinates, found, given, learned), found - learned);
                if (strongest.Count > MostCorrelations)
                    strongest.Dequeue();
            }
        }

        Correlations =
            [.. strongest.UnorderedItems.OrderByDescending(pair => pair.Priority).Select(pair => pair.Element)];

        double Rate(int detector) => (double)seen[detector, detector] / Shots;

        // In standard deviations, by Anscombe's root, which holds for the small counts of rare events too.
        double Excess(int first, int second, double correlation)
        {
            double due = Rate(first) * Rate(second) + correlation * PairChances.Spread(Rate(first), Rate(second));
            return 2 * (Math.Sqrt(seen[first, second] + 0.375) - Math.Sqrt(Math.Max(Shots * due, 0) + 0.375));
        }
    }

    /// <summary>The shots that were read.</summary>
    public long Shots { get; }

    /// <summary>How often each detector fires.</summary>
    public IReadOnlyList<FitValue> Rates { get; }

    /// <summary>
    /// The pairs of detectors that fire together more often than the learned model and chance explain, with Pearson's
    /// correlation: the 20 with the largest excess, or fewer, from the largest down.
    /// </summary>
    public IReadOnlyList<FitValue> Correlations { get; }

    internal long ShotsFitted { get; }

    /// <summary>The number of such pairs under the given model.</summary>
    internal int UnexplainedBefore { get; }

    internal int UnexplainedAfter { get; }

    /// <summary>Writes the members of the object that the command and Python give.</summary>
    internal void Write(Utf8JsonWriter json)
    {
        json.WriteNumber("shots", Shots);
        json.WriteNumber("shots_fitted", ShotsFitted);
        json.WriteNumber("unexplained_pairs_before", UnexplainedBefore);
        json.WriteNumber("unexplained_pairs_after", UnexplainedAfter);
        WriteValues("rates", Rates);
        WriteValues("correlations", Correlations);

        void WriteValues(string name, IReadOnlyList<FitValue> values) => WriteArray(name, values, value =>
        {
            json.WriteStartObject();
            WriteArray("detectors", value.Detectors, json.WriteNumberValue);
            WriteArray("coordinates", value.Coordinates, place => WriteArray(null, place, WriteFinite));
            json.WriteNumber("observed", value.Observed);
            json.WriteNumber("before", value.Before);
            json.WriteNumber("after", value.After);
            json.WriteEndObject();
        });

        // Shifts can add up to an infinite coordinate, which JSON cannot hold.
        void WriteFinite(double number)
        {
            if (double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }

        void WriteArray<T>(string? name, IEnumerable<T> items, Action<T> write)
        {
            if (name is not null)
                json.WritePropertyName(name);
            json.WriteStartArray();
            foreach (var item in items)
                write(item);
            json.WriteEndArray();
        }
    }
}

namespace DemDecoding.Models;

/// <summary>
/// Tells whether shots can have come from a model. Many models explain every possible shot, so bytes of another model
/// or format would decode without complaint. But in a model's own shots, two detectors of a mechanism with probability
/// p fire together: their covariance is at least p (1 - 2a) (1 - 2b), where a and b are how often each fires.
/// </summary>
internal static class ShotPlausibility
{
    private const int MostPairs = 256, MostShots = 2048;

    /// <summary>
    /// The shots must fall below this share of the least covariance, by this many standard deviations.
    /// </summary>
    private const double Share = 0.5, Deviations = 6;

    public static bool SeemForeign(DetectorErrorModel model, ShotBatch events)
    {
        int shots = Math.Min(events.ShotCount, MostShots), width = events.BytesPerShot;
        ReadOnlySpan<byte> bytes = events.Bytes.Span[..(shots * width)];
        double least = 0, found = 0, variance = 0;
        foreach (int mechanism in LikelyMechanisms(model))
        {
            var detectors = model.CheckMatrix.Column(mechanism);
            int first = detectors[0], second = detectors[^1], firsts = 0, seconds = 0, both = 0;
            for (int start = 0; start < bytes.Length; start += width)
            {
                int a = bytes[start + (first >> 3)] >> (first & 7) & 1;
                int b = bytes[start + (second >> 3)] >> (second & 7) & 1;
                (firsts, seconds, both) = (firsts + a, seconds + b, both + (a & b));
            }

            // Shots that are merely quieter than the model are not foreign.
            double damping = (1 - 2.0 * firsts / shots) * (1 - 2.0 * seconds / shots);
            double byChance = (double)firsts * seconds / shots;
            double expected = Math.Min(model.Priors[mechanism] * shots, (firsts + seconds) / 8.0) * Math.Abs(damping);

            // Each pair counts by how far its signal stands above its noise.
            double noise = expected + byChance + 1, weight = expected / noise;
            least += weight * expected;
            found += weight * Math.Sign(damping) * (both - byChance);
            variance += weight * weight * noise;
        }

        return found < Share * least && least - found > Deviations * Math.Sqrt(variance);
    }

    /// <summary>The likeliest mechanism with two or more detectors, from each of many stretches of the model.</summary>
    private static List<int> LikelyMechanisms(DetectorErrorModel model)
    {
        List<int> chosen = [];
        var priors = model.Priors;
        int stretch = priors.Length / MostPairs + 1;
        for (int start = 0; start < priors.Length; start += stretch)
        {
            int best = -1;
            for (int mechanism = start; mechanism < Math.Min(start + stretch, priors.Length); mechanism++)
            {
                if (priors[mechanism] < 0.5 && (best < 0 || priors[mechanism] > priors[best])
                    && model.CheckMatrix.Column(mechanism).Length >= 2)
                {
                    best = mechanism;
                }
            }

            if (best >= 0)
                chosen.Add(best);
        }

        return chosen;
    }
}

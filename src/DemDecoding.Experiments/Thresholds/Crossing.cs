namespace DemDecoding.Experiments.Thresholds;

/// <summary>Finds roughly where the curves of a series cross, with no model of their shape.</summary>
internal static class Crossing
{
    /// <summary>A trend of this many standard errors arises by chance one time in twenty.</summary>
    private const double Clear = 1.645;

    /// <summary>The error rate at which larger codes stop helping, or else why the data show none.</summary>
    public static (double? Near, string? Problem) Find(IReadOnlyList<Measurement> points)
    {
        var trends = Trends(points);
        if (trends.Count < 2)
            return (null, "A threshold needs at least two distances, each sampled across at least two error rates.");

        // The split that leaves the most evidence on its proper side.
        int split = Enumerable.Range(1, trends.Count - 1)
            .MaxBy(count => trends.Skip(count).Sum(trend => trend.Z) - trends.Take(count).Sum(trend => trend.Z));
        bool helps = trends.Take(split).Any(trend => trend.Z < -Clear);
        bool harms = trends.Skip(split).Any(trend => trend.Z > Clear);
        if (helps && harms)
            return ((trends[split - 1].P + trends[split].P) / 2, null);

        return (null, "The curves do not cross inside the data: " + (helps, harms) switch
        {
            (true, _) => "at no error rate are larger codes clearly worse. Add higher error rates, or more shots.",
            (_, true) => "at no error rate are larger codes clearly better. Add lower error rates, or more shots.",
            _ => "they do not part clearly in the right order. Widen the error rates, or add more shots.",
        });
    }

    /// <summary>
    /// At each error rate, the slope of the logical error rate against the distance, in standard errors.
    /// </summary>
    private static List<(double P, double Z)> Trends(IReadOnlyList<Measurement> points)
    {
        var curves = points.GroupBy(point => point.Curve).Select(curve => curve.ToList()).ToList();
        List<(double, double)> trends = [];
        foreach (double p in points.Select(point => point.P).Distinct().Order())
        {
            var column = curves.SelectMany(curve => ValueAt(curve, p)).ToList();
            if (column.DistinctBy(value => value.Distance).Count() < 2)
                continue;
            double centre = column.Sum(value => value.Weight * value.Distance) / column.Sum(value => value.Weight);
            double spread = column.Sum(value => value.Weight * Math.Pow(value.Distance - centre, 2));
            double rise = column.Sum(value => value.Weight * (value.Distance - centre) * value.Rate);
            trends.Add((p, rise / Math.Sqrt(spread)));
        }

        return trends;
    }

    /// <summary>
    /// A curve's value, interpolated if it was sampled at other error rates; nothing outside its range.
    /// </summary>
    private static IEnumerable<(double Distance, double Rate, double Weight)> ValueAt(List<Measurement> curve, double p)
    {
        if (curve.FindLast(point => point.P <= p) is not { } left || curve.Find(point => point.P >= p) is not { } right)
            return [];
        double along = left == right ? 0 : (p - left.P) / (right.P - left.P);
        double sigma = double.Lerp(left.Sigma, right.Sigma, along);
        return [(left.Distance, double.Lerp(left.Rate.Best, right.Rate.Best, along), 1 / (sigma * sigma))];
    }
}

namespace DemDecoding.Tests;

internal sealed record FlatError(double Probability, string[] Targets);

/// <summary>A model with its loops unrolled and nothing merged.</summary>
internal sealed record FlatModel(int Detectors, int Observables, FlatError[] Errors)
{
    public static string Describe(DetectorErrorModel model, int mechanism) => Key(
        model.CheckMatrix.Column(mechanism).ToArray().Select(row => $"D{row}")
            .Concat(model.ObservableMatrix.Column(mechanism).ToArray().Select(row => $"L{row}")));

    /// <summary>Asserts that a parsed model is this one after merging.</summary>
    public void AssertIs(DetectorErrorModel model)
    {
        var expected = Errors
            .Where(error => error.Probability > 0)
            .GroupBy(error => Key(error.Targets), error => error.Probability)
            .Select(same => (same.Key, Prior: same.Aggregate((p, q) => p * (1 - q) + q * (1 - p))))
            .Where(mechanism => mechanism.Key.Length > 0 && mechanism.Prior > 0)
            .ToList();
        Assert.Equal((Detectors, Observables), (model.DetectorCount, model.ObservableCount));
        Assert.Equal(
            expected, Enumerable.Range(0, model.MechanismCount).Select(index => (Describe(model, index), model.Priors[index])));
    }

    private static string Key(IEnumerable<string> targets) => string.Join(
        ' ', targets.CountBy(target => target).Where(pair => pair.Value % 2 == 1).Select(pair => pair.Key).Order());
}

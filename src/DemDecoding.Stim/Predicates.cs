using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>sinter's way to choose what to post-select: a Python expression.</summary>
internal static class Predicates
{
    /// <summary>By index, coords and metadata.</summary>
    public static int[] Detectors(string expression, string subject, string model, string metadata, string? python) =>
        Select("select_detectors", expression, subject, model, metadata, python);

    /// <summary>By index and metadata.</summary>
    public static int[] Observables(string expression, string subject, int count, string metadata, string? python) =>
        Select("select_observables", expression, subject, count, metadata, python);

    private static int[] Select(
        string function, string expression, string subject, object among, string metadata, string? python) =>
        Bridge.Start(python).Run($"The predicate '{expression}' failed on {subject}", module =>
        {
            using var chosen = new PyList(Bridge.Invoke(module, function, expression, among, metadata));
            return chosen.Select(index => index.As<int>()).ToArray();
        });
}

using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>sinter's way to choose detectors: a Python expression in index, coords and metadata.</summary>
internal static class DetectorPredicate
{
    public static int[] Select(string expression, string subject, string model, string metadata, string? python) =>
        Bridge.Start(python).Run($"The predicate '{expression}' failed on {subject}", module =>
        {
            using var chosen = new PyList(Bridge.Invoke(module, "select_detectors", expression, model, metadata));
            return chosen.Select(detector => detector.As<int>()).ToArray();
        });
}

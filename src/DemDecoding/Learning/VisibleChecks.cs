using DemDecoding.Gauges;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>What shots show of each column. Gauges hide some of it, and would block most moves.</summary>
internal static class VisibleChecks
{
    /// <summary>The check matrix without gauges. Their columns, and any that they hide, are empty.</summary>
    public static SparseBinaryMatrix Of(DetectorErrorModel model)
    {
        var problem = new DecodingProblem(model);
        if (!GaugeFixing.IsNeeded(problem))
            return model.CheckMatrix;
        var (sum, checks) = (new GaugeSum(new GaugeFixing(problem)), new IntLists());
        foreach (int column in problem.ColumnOf)
            checks.Add(column < 0 ? [] : sum.Clear([], [column]));
        return checks.ToMatrix(model.DetectorCount);
    }
}

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>A rate that falls by the same factor with each step in distance.</summary>
/// <param name="Centre">Any distance.</param>
/// <param name="LogRate">The natural logarithm of the rate there.</param>
/// <param name="Fall">How much that logarithm falls when the distance grows by 1.</param>
internal readonly record struct Decay(double Centre, double LogRate, double Fall)
{
    /// <summary>The factor by which the rate falls from d to d + 2.</summary>
    public double Lambda => Math.Exp(2 * Fall);

    public double RateAt(double distance) => Math.Exp(Math.Clamp(LogRate - Fall * (distance - Centre), -690, 0));

    /// <summary>Where the rate reaches a target, which is infinitely far if it does not fall.</summary>
    public double DistanceOf(double target) =>
        Fall > 0 ? Centre + (LogRate - Math.Log(target)) / Fall : double.PositiveInfinity;
}

using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// The way from raised noise down to a model's own, measured in standard deviations of an error's weight. Equal steps
/// along it unsettle a population equally.
/// </summary>
internal sealed class Descent
{
    private const int Segments = 16;

    private readonly Faults faults;
    private readonly LinearSpline coldnessAt;

    public Descent(RaisedNoise start)
    {
        faults = start.Faults;
        double[] coldness = Generate.LinearSpaced(Segments + 1, start.Coldness, 1), lengths = new double[Segments + 1];
        for (int end = 1; end <= Segments; end++)
        {
            // Where noise is so low that most shots are faultless, failures still differ by about a fault.
            var noise = new RaisedNoise(faults, (coldness[end - 1] + coldness[end]) / 2);
            double deviation = Math.Sqrt(noise.WeightVariance + noise.TypicalWeight * noise.TypicalWeight);
            lengths[end] = Length += deviation * (coldness[end] - coldness[end - 1]);
        }

        coldnessAt = LinearSpline.InterpolateSorted(lengths, coldness);
    }

    public double Length { get; }

    /// <summary>The noise after a share of the way.</summary>
    public RaisedNoise At(double share) =>
        new(faults, share is >= 0 and < 1 ? Math.Min(coldnessAt.Interpolate(share * Length), 1) : 1);
}

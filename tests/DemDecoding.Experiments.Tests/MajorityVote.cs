using System.Globalization;
using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Tests;

/// <summary>
/// Repetition codes side by side, each an observable, and the vote whose failure rate is known exactly.
/// </summary>
internal sealed class MajorityVote(params (int Bits, double P)[] codes) : IBatchDecoder
{
    public string Name => "vote";

    public string Settings => "";

    /// <summary>The chance that most bits of some code flip.</summary>
    public double Exact => codes
        .Select(code => Enumerable.Range(code.Bits / 2 + 1, (code.Bits + 1) / 2)
            .Sum(flips => Binomial.PMF(code.P, code.Bits, flips)))
        .Aggregate((any, next) => any + next - any * next);

    public SweepPoint Point()
    {
        var errors =
            from index in Enumerable.Range(0, codes.Length)
            let start = codes[..index].Sum(code => code.Bits - 1)
            from bit in Enumerable.Range(0, codes[index].Bits)
            let before = bit > 0 ? $"D{start + bit - 1}" : $"L{index}"
            let after = bit < codes[index].Bits - 1 ? $"D{start + bit}" : ""
            select string.Create(CultureInfo.InvariantCulture, $"error({codes[index].P}) {before} {after}");
        var source = new ModelShotSource(DetectorErrorModel.Parse(string.Join('\n', errors)));
        return new SweepPoint(source, new() { ["d"] = codes[0].Bits, ["p"] = codes[0].P }, [this]);
    }

    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation)
    {
        for (int shot = 0; shot < detectionEvents.ShotCount; shot++)
        {
            for (int index = 0, detector = 0; index < codes.Length; index++)
            {
                int unlikeFirst = 0;
                for (int bit = 1, differs = 0; bit < codes[index].Bits; bit++)
                    unlikeFirst += differs ^= detectionEvents[shot, detector++] ? 1 : 0;
                predictions[shot, index] = unlikeFirst > codes[index].Bits / 2;
            }
        }
    }
}

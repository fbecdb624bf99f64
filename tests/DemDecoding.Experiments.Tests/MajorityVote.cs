using System.Globalization;
using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Tests;

/// <summary>
/// Repetition codes side by side, each an observable, and the vote whose failure rate is known exactly.
/// </summary>
internal sealed class MajorityVote(params (int Bits, double P)[] codes) : IBatchDecoder
{
    public string Name => Bias == 0 ? "vote" : $"vote{Bias}";

    /// <summary>How many votes the first bit gets beyond its own. That bit is the observable.</summary>
    public int Bias { get; init; }

    public string Settings => "";

    /// <summary>The chance that the flipped bits of some code win.</summary>
    public double Exact => codes
        .Select(code => Enumerable.Range(0, code.Bits).Sum(others => Binomial.PMF(code.P, code.Bits - 1, others) * (
            (Outvote(others, code.Bits) ? 1 - code.P : 0) + (Outvote(code.Bits - 1 - others, code.Bits) ? 0 : code.P))))
        .Aggregate((any, next) => any + next - any * next);

    public SweepPoint Point(params IBatchDecoder[] others)
    {
        var errors =
            from index in Enumerable.Range(0, codes.Length)
            let start = codes[..index].Sum(code => code.Bits - 1)
            from bit in Enumerable.Range(0, codes[index].Bits)
            let before = bit > 0 ? $"D{start + bit - 1}" : $"L{index}"
            let after = bit < codes[index].Bits - 1 ? $"D{start + bit}" : ""
            select string.Create(CultureInfo.InvariantCulture, $"error({codes[index].P}) {before} {after}");
        var source = new ModelShotSource(DetectorErrorModel.Parse(string.Join('\n', errors)));
        return new SweepPoint(source, new() { ["d"] = codes[0].Bits, ["p"] = codes[0].P }, [this, .. others]);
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
                predictions[shot, index] = Outvote(unlikeFirst, codes[index].Bits);
            }
        }
    }

    private bool Outvote(int unlikeFirst, int bits) => 2 * unlikeFirst > bits + Bias;
}

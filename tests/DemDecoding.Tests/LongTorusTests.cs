using System.Text;
using DemDecoding.Models;
using DemDecoding.Sectors;
using DemDecoding.Tiers;

namespace DemDecoding.Tests;

/// <summary>
/// A toric code of many rounds, with both sectors. It has no boundary in space, so one end of a wrong measurement can
/// be explained only by the other, or by a chain to the first or last round.
/// </summary>
public class LongTorusTests
{
    private const int Side = 4, Rounds = 120, Middle = Rounds / 2;

    [Fact]
    public void WrongMeasurementsAroundADoubtAreNotJoinedThroughIt()
    {
        var problem = new TieredProblem(new DecodingProblem(DetectorErrorModel.Parse(Text())), DecoderOptions.Fast);
        var weights = new ShotWeights(problem.Split, problem.Weights);
        var (sectors, doubt) = (new SectorTier(problem, weights, problem.Options), new Doubt(problem));
        var joint = new JointTier(problem, weights, sectors);
        for (int distances = 0; distances < 20 * 20; distances++)
        {
            int early = Middle - 2 - distances / 20, late = Middle + 1 + distances % 20;
            int[] syndrome =
            [
                Detector(1, early, 1, 2), Detector(1, early + 1, 1, 2),

                // Two flips halfway round the torus are a tie.
                Detector(0, Middle, 0, 0), Detector(0, Middle, 2, 0),
                Detector(1, late, 1, 2), Detector(1, late + 1, 1, 2),
            ];

            sectors.Solve(syndrome, leading: true, CancellationToken.None);
            doubt.Start(sectors.Verdict, sectors.Beliefs);
            Assert.True(doubt.Remains);
            joint.Start();
            joint.Refine(syndrome, doubt, CancellationToken.None);
            Assert.InRange(joint.Best.Correction.Span.Length, 2, 4);
        }
    }

    private static int Detector(int sector, int round, int x, int y) =>
        ((2 * round + sector) * Side + (x + Side) % Side) * Side + (y + Side) % Side;

    private static string Text()
    {
        var text = new StringBuilder();
        for (int place = 0; place < Rounds * Side * Side; place++)
        {
            var (round, x, y) = (place / Side / Side, place / Side % Side, place % Side);
            string At(int sector, int later = 0, int right = 0, int up = 0) =>
                $" D{Detector(sector, round + later, x + right, y + up)}";

            AddQubit(At(0) + At(0, right: 1) + (x == 0 ? " L0" : ""), At(1) + At(1, up: -1));
            AddQubit(At(0) + At(0, up: 1), At(1) + At(1, right: -1));
            if (round < Rounds - 1)
                Add(At(0) + At(0, later: 1), At(1) + At(1, later: 1));
            if (round is 0 or Rounds - 1)
                Add(At(1));
        }

        return text.ToString();

        void AddQubit(string x, string z) => Add(x, z, x + z);

        void Add(params string[] errors) => text.AppendJoin("", errors.Select(targets => $"error(0.003){targets}\n"));
    }
}

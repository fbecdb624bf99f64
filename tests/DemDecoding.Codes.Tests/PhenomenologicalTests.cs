namespace DemDecoding.Codes.Tests;

public class PhenomenologicalTests
{
    private const int Rounds = 3, Shots = 40_000;

    /// <summary>Plays the experiment on strings of Paulis, and compares the parity of every pair of bits.</summary>
    [Fact]
    public void TheModelGivesTheShotsOfTheExperimentItself()
    {
        var code = StabilizerCode.FromChecks(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ", "XYIYX"]);
        var (x, y, z, misreading) = (0.03, 0.02, 0.06, 0.04);
        var memory = new PhenomenologicalMemory(code, new(Enumerable.Repeat((x, y, z), 5)), Rounds, misreading);
        var model = memory.ToModel();
        var random = new Random(1);
        var played = Enumerable.Range(0, Shots).Select(_ => Play()).ToList();

        Assert.True(memory.IsExact);
        Assert.Equal((5 * (Rounds + 1), 2), (model.DetectorCount, model.ObservableCount));
        for (int first = 0; first < played[0].Count; first++)
        {
            for (int second = 0; second <= first; second++)
            {
                int[] bits = [.. new[] { first, second }.Distinct()];
                double odd = played.Count(shot => bits.Count(bit => shot[bit]) == 1) / (double)Shots;
                Assert.Equal(ChanceOfOddParity(model, bits), odd, tolerance: 0.01);
            }
        }

        List<bool> Play()
        {
            var (error, before, shot) = (new int[5], new bool[5], new List<bool>());
            for (int round = 0; round <= Rounds; round++)
            {
                for (int qubit = 0; qubit < 5 && round < Rounds; qubit++)
                    error[qubit] ^= Pauli(random.NextDouble());
                double wrong = round < Rounds ? misreading : 0;
                bool[] read = [.. code.Checks.Select(check => Flips(check) ^ (random.NextDouble() < wrong))];
                shot.AddRange(read.Zip(before, (now, then) => now ^ then));
                before = read;
            }

            return [.. shot, Flips(code.LogicalX[0]), Flips(code.LogicalZ[0])];

            int Pauli(double draw) => draw < x ? 1 : draw < x + z ? 2 : draw < x + y + z ? 3 : 0;

            bool Flips(string letters) => letters.Zip(error.Select(pauli => "IXZY"[pauli]))
                .Count(pair => pair is (not 'I', not 'I') && pair.First != pair.Second) % 2 == 1;
        }
    }

    [Fact]
    public void NoiseWithNoIndependentFormIsSaidToBeApproximate()
    {
        var code = CodeFamily.Named("surface").WithDistance(3);
        Assert.False(new PhenomenologicalMemory(code, PauliNoise.Biased(9, 0.1, bias: 0), 1, 0).IsExact);
        Assert.True(new PhenomenologicalMemory(code, PauliNoise.Biased(9, 0.6, double.PositiveInfinity), 1, 0).IsExact);
    }

    /// <summary>The bits count detectors, and then observables.</summary>
    private static double ChanceOfOddParity(DetectorErrorModel model, int[] bits)
    {
        double odd = 0;
        for (int mechanism = 0; mechanism < model.MechanismCount; mechanism++)
        {
            int flipped = bits.Count(bit => model.CheckMatrix.Column(mechanism).Contains(bit)
                || model.ObservableMatrix.Column(mechanism).Contains(bit - model.DetectorCount));
            odd += flipped % 2 * model.Priors[mechanism] * (1 - 2 * odd);
        }

        return odd;
    }
}

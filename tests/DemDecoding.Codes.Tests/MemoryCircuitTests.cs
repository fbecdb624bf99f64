using System.Globalization;
using System.Text.RegularExpressions;

namespace DemDecoding.Codes.Tests;

public class MemoryCircuitTests
{
    private static readonly ScheduleOptions Brief = new() { Work = 100_000 };

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(7)]
    public void TheSurfaceCodeKeepsItsDistanceInFourLayersHoweverItIsNumbered(int distance)
    {
        var random = new Random(distance);
        int[] qubits = [.. Enumerable.Range(0, distance * distance)];
        random.Shuffle(qubits);
        string[] checks = [.. CodeFamily.Named("surface").WithDistance(distance).Checks
            .Select(check => string.Concat(qubits.Select(qubit => check[qubit])))];
        random.Shuffle(checks);
        var schedule = SyndromeSchedule.Search(StabilizerCode.FromChecks(checks));
        Assert.All(Enum.GetValues<MemoryBasis>(), basis =>
        {
            var memory = schedule.Memory(distance, basis);
            Assert.Equal((distance, true, 4), (memory.Distance, memory.IsExact, memory.Depth));
            Assert.Equal(2 * distance * distance - 1, memory.QubitCount);
            Assert.Empty(memory.Warnings);
        });
    }

    [Fact]
    public void TheSmallestBicycleCodeKeepsAtLeastFiveWithLittleWork()
    {
        var schedule = SyndromeSchedule.Search(CodeFamily.Named("bb").WithQubits(72), new() { Work = 400_000 });
        Assert.All(Enum.GetValues<MemoryBasis>(), basis =>
            Assert.True(schedule.Memory(2, basis) is { Distance: >= 5, IsExact: true }));
    }

    [Fact]
    public void ACircuitThatFallsShortSaysSo()
    {
        var memory = SyndromeSchedule.Search(CodeFamily.Named("color666").WithDistance(5), Brief).Memory(5);
        Assert.Equal(4, memory.Distance);
        Assert.Contains("[[19,1,5]] falls short of its code: 4 faults", Assert.Single(memory.Warnings));
    }

    [Fact]
    public void EachBasisIsHeldToItsOwnDistance()
    {
        var schedule = SyndromeSchedule.Search(StabilizerCode.FromChecks(["ZZII", "IZZI", "IIZZ", "IIII"]));
        MemoryCircuit z = schedule.Memory(3), x = schedule.Memory(3, MemoryBasis.X);
        Assert.Equal((4, 1, 7, 2), (z.Distance, x.Distance, z.QubitCount, z.Depth));
        Assert.Empty(z.Warnings.Concat(x.Warnings));
    }

    [Fact]
    public void TheSeedFixesTheCircuit()
    {
        var code = CodeFamily.Named("lcs").WithDistance(3);
        string[] texts = [.. new ulong[] { 1, 1, 2 }
            .Select(seed => SyndromeSchedule.Search(code, Brief with { Seed = seed }).Memory(2).Text)];
        Assert.Equal((true, false), (texts[0] == texts[1], texts[0] == texts[2]));
    }

    [Fact]
    public void TheCircuitsOfRandomCodesHaveDeterministicDetectorsAndObservables()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 30; trial++)
        {
            int qubits = random.Next(3, 13), count = random.Next(1, qubits), rounds = random.Next(1, 4);
            List<string> checks = [];
            while (checks.Count < count)
            {
                string next = new(random.GetItems<char>(random.Next(2) == 0 ? "IX" : "IZ", qubits));
                if (!checks.Exists(check => PauliStrings.Anticommute(check, next)))
                    checks.Add(next);
            }

            var code = StabilizerCode.FromChecks(checks);
            var schedule = SyndromeSchedule.Search(code, new() { Work = 1 + 500 * trial });
            foreach (var basis in Enum.GetValues<MemoryBasis>())
            {
                string text = schedule.Memory(rounds, basis).Text;
                Assert.Equal(code.LogicalQubitCount, Regex.Count(text, "OBSERVABLE_INCLUDE"));
                Assert.All(Parities(text, random), parity => Assert.Equal(0, parity));
            }
        }
    }

    [Theory]
    [InlineData("XZZXI IXZZX XIXZZ ZXIXZ", "not a CSS code: its check 1")]
    [InlineData("XXXX YYYY", "not a CSS code: its check 2")]
    [InlineData("XX ZZ", "no logical qubit")]
    public void OtherCodesAreRefused(string checks, string words) => Assert.Contains(
        words,
        Assert.Throws<InvalidInputException>(() => SyndromeSchedule.Search(StabilizerCode.FromChecks(checks.Split())))
            .Message);

    /// <summary>
    /// Each detector and observable in 64 runs of Pauli frames. A qubit that is reset or measured gets a random Pauli
    /// of that basis, which changes no state, and so shows in just those parities that are random.
    /// </summary>
    private static IEnumerable<long> Parities(string text, Random random)
    {
        text = Regex.Replace(text, @"REPEAT (\d+) \{\n([^}]*)\}\n", loop =>
            string.Concat(Enumerable.Repeat(loop.Groups[2].Value, Number(loop.Groups[1].Value))));
        long[] x = new long[64], z = new long[64];
        List<long> record = [];
        foreach (string line in text.Split('\n'))
        {
            string name = Regex.Match(line, "[A-Z_]+").Value;
            int[] targets = [.. Regex.Matches(line.Split(')')[^1], @"\d+").Select(match => Number(match.Value))];
            var (seen, unseen) = name.EndsWith('X') ? (z, x) : (x, z);
            if (name is "DETECTOR" or "OBSERVABLE_INCLUDE")
                yield return targets.Aggregate(0L, (sum, back) => sum ^ record[^back]);
            Assert.True(name != "CX" || targets.Distinct().Count() == targets.Length);
            foreach (int[] pair in name == "CX" ? targets.Chunk(2) : [])
                (x[pair[1]], z[pair[0]]) = (x[pair[1]] ^ x[pair[0]], z[pair[0]] ^ z[pair[1]]);
            foreach (int qubit in name is "R" or "RX" ? targets : [])
                (seen[qubit], unseen[qubit]) = (0, random.NextInt64());
            foreach (int qubit in name is "M" or "MX" ? targets : [])
            {
                record.Add(seen[qubit]);
                unseen[qubit] = random.NextInt64();
            }
        }

        static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);
    }
}

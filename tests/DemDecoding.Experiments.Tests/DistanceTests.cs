using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public class DistanceTests
{
    [Fact]
    public void AgreesWithEnumerationOnRandomModels()
    {
        var random = new Random(1);
        HashSet<int?> seen = [];
        for (int trial = 0; trial < 600; trial++)
        {
            var errors = RandomErrors(random);
            var model = DetectorErrorModel.Parse(string.Concat(errors.Select(Line)));
            var found = ModelDistance.Of(model, maxTries: 1000, seed: (ulong)trial);
            int? least = Least(errors);
            Assert.Equal((least, least, true), (found.Distance, found.LowerBound, found.IsExact));
            uint sum = found.Witness.Aggregate(0u, (targets, fault) => targets ^ errors[fault.Error]);
            Assert.Equal((least ?? 0, least is not null), (found.Witness.Count, IsLogical(sum)));

            // However short the search, the bounds hold.
            var hasty = ModelDistance.Of(model, maxTries: 1);
            Assert.True(least is null ? hasty.Distance is null : hasty.LowerBound <= least && least <= hasty.Distance);
            seen.Add(least);
        }

        Assert.Superset(new HashSet<int?> { null, 1, 2, 3, 4, 5, 6 }, seen);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(7)]
    public void ProvesASurfaceCodesDistanceDespiteItsYErrors(int distance)
    {
        var model = DetectorErrorModel.Load(Repository.Fixture($"surface-d{distance}", "model.dem"));
        Assert.Equal($"{distance} (exact)", ModelDistance.Of(model, maxTries: 1).ToString());
    }

    [Fact]
    public void TheWitnessCountsErrorsWithTheLoopsUnrolled()
    {
        var found = ModelDistance.Of(DetectorErrorModel.Parse("""
            error(0) L0
            error(0.1) D0 L0
            repeat 3 {
                error(0.1) D0 D1
                error(0.1) D0 D1 D9
                shift_detectors 1
            }
            error(0.1) D0
            """));
        Assert.Equal([1, 2, 4, 6, 8], found.Witness.Select(fault => fault.Error));
        Assert.Equal("error 1: D0 L0", found.Witness[0].ToString());
    }

    [Fact]
    public void TheLeastOfManyObservablesCounts()
    {
        string chains = string.Concat(
            Enumerable.Range(0, 100).Select(k => $"error(0.1) D0 D{k + 1} L{k}\nerror(0.1) D{k + 1} D{k + 101}\n"));
        var found = ModelDistance.Of(
            DetectorErrorModel.Parse(chains + "error(0.1) D0 D190\nerror(0.1) D0\nerror(0.1) D101"));
        Assert.Equal("3 (exact)", found.ToString());
        Assert.Equal([89], found.Witness.SelectMany(fault => fault.Observables));
    }

    [Fact]
    public void ASearchThatIsCutShortGivesAnUpperBound()
    {
        // A dense random code, whose distance no enumeration reaches.
        var random = new Random(1);
        string Targets(char kind, int count) =>
            string.Concat(Enumerable.Range(0, count).Where(_ => random.Next(2) == 0).Select(at => $" {kind}{at}"));
        var model = DetectorErrorModel.Parse(
            string.Concat(Enumerable.Range(0, 200).Select(_ => $"error(0.1){Targets('D', 100)}{Targets('L', 2)}\n")));
        var found = ModelDistance.Of(model, seconds: 1e-6);
        Assert.StartsWith($"at most {found.Witness.Count} (an upper bound; at least ", found.ToString());
        Assert.Throws<OperationCanceledException>(() => ModelDistance.Of(model, cancellation: new(canceled: true)));
    }

    [Theory]
    [InlineData("error(0.1) D0", "no observables")]
    [InlineData("logical_observable L0", "no errors")]
    public void AModelWithNothingToFindIsRefused(string text, string words) => Assert.Contains(
        words, Assert.Throws<InvalidInputException>(() => ModelDistance.Of(DetectorErrorModel.Parse(text))).Message);

    [Theory]
    [InlineData(5, "Its distance is 3, but its metadata says d=5.")]
    [InlineData(3, null)]
    public void ASweepWarnsOnceOfLessDistanceThanTheMetadataSays(int stated, string? words)
    {
        using var folder = new ScratchFolder();
        var model = DetectorErrorModel.Load(Repository.Fixture("surface-d3", "model.dem"));
        var point = new SweepPoint(new ModelShotSource(model), new() { ["d"] = stated }, [new ModelDecoder(model)]);
        List<string> warnings = [];
        Experiment.Sweep([point], folder["stats.csv"], new() { MaxShots = 3000, Seed = 1, Warn = warnings.Add });
        Assert.Equal(words is null ? [] : [true], warnings.Select(warning => warning.Contains(words!)));
    }

    /// <summary>
    /// Bits 0 to 23 are detectors and the rest observables. Errors lie on one of two sets of detectors, or are sums of
    /// two others, as Y errors are.
    /// </summary>
    private static uint[] RandomErrors(Random random)
    {
        int detectors = random.Next(2, 11), most = random.Next(2, 6), sides = random.Next(1, 3);
        List<uint> errors = [1u << 24 | 1];
        for (int count = random.Next(3, 15); errors.Count < count;)
        {
            int side = random.Next(sides);
            uint error = random.Next(3) == 0 ? 1u << 24 + side + 2 * random.Next(2) : 0;
            for (int targets = random.Next(1, most + 1); targets > 0; targets--)
                error ^= 1u << 12 * side + random.Next(detectors);
            errors.Add(random.Next(8) == 0 ? errors[random.Next(errors.Count)] ^ errors[^1] : error);
        }

        return [.. errors];
    }

    private static string Line(uint error) => "error(0.01)" + string.Concat(Enumerable.Range(0, 32)
        .Where(bit => (error >> bit & 1) != 0).Select(bit => bit < 24 ? $" D{bit}" : $" L{bit - 24}")) + "\n";

    private static bool IsLogical(uint sum) => sum != 0 && sum % (1 << 24) == 0;

    private static int? Least(uint[] errors)
    {
        var sums = new uint[1 << errors.Length];
        for (int set = 1; set < sums.Length; set++)
            sums[set] = sums[set & set - 1] ^ errors[int.TrailingZeroCount(set)];
        return Enumerable.Range(0, sums.Length).Where(set => IsLogical(sums[set])).Min(set => (int?)int.PopCount(set));
    }
}

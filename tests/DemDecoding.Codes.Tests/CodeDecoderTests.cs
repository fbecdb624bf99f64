using DemDecoding.Codes.Decoding;
using DemDecoding.Tests;
using static DemDecoding.Codes.Tests.PauliStrings;

namespace DemDecoding.Codes.Tests;

public class CodeDecoderTests
{
    [Theory]
    [InlineData("surface", "adosd4")]
    [InlineData("surface", "ambp4")]
    [InlineData("xzzx", "osd4-2")]
    [InlineData("color666", "adosd4")]
    public void CorrectsEverySingleErrorAtDistanceFive(string family, string name)
    {
        var code = CodeFamily.Named(family).WithDistance(5);
        var decoder =
            new CodeDecoder(code, PauliNoise.Depolarizing(code.QubitCount, 0.03), CodeDecoderOptions.FromName(name));
        Assert.All(All(code.QubitCount, 1), error => Assert.False(
            code.ChangesLogicals(Times(error, decoder.Decode(code.Syndrome(error))!))));
    }

    [Theory]
    [InlineData("toric", 36, "osd4-0")]
    [InlineData("xzzx", 25, "adosd4")]
    [InlineData("color488", 71, "adosd4")]
    [InlineData("bb", 72, "osd4-2")]
    [InlineData("lcs", 65, "adosd4")]
    public void EveryCorrectionGivesItsSyndromeOnAnyThreads(string family, int size, string name)
    {
        var code = CodeFamily.Named(family).WithQubits(size);
        var noise = PauliNoise.Biased(size, 0.12, bias: family == "xzzx" ? double.PositiveInfinity : 0.5);
        var decoder =
            new CodeDecoder(code, noise, CodeDecoderOptions.FromName(name) with { Iterations = 2, Theta = 0.9 });
        var (syndromes, _) = Sample(new CodeShotSource(code, noise), 300);
        ShotBatch corrections = new(300, 2 * size), again = new(300, 2 * size);
        var statistics = decoder.DecodeBatch(syndromes, corrections, threads: 1);
        Assert.Equal(statistics, decoder.DecodeBatch(syndromes, again, threads: 3));
        Assert.Equal(0, corrections.CountDifferentShots(again));
        Assert.InRange(statistics.PostProcessed, 10, 300);
        for (int shot = 0; shot < 300; shot++)
        {
            string correction = string.Concat(Enumerable.Range(0, size)
                .Select(q => "IXZY"[(corrections[shot, q] ? 1 : 0) + (corrections[shot, size + q] ? 2 : 0)]));
            var syndrome = Enumerable.Range(0, code.CheckCount).Select(check => syndromes[shot, check]);
            Assert.Equal(syndrome, code.Violations(correction));
        }
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 4)]
    public void ASearchOfFullOrderFindsWhatBruteForceFinds(bool uneven, int delta)
    {
        var code = StabilizerCode.FromChecks(["XZZXIII", "IXZZXII", "XIXZZII", "ZXIXZII", "IIIIIYY", "XXXXXZZ"]);
        var noise = uneven ? UnevenNoise(new Random(9), 7, most: 0.05) : PauliNoise.Depolarizing(7, 0.1);
        string[] light = [.. code.Checks.Prepend("IIIIIII").SelectMany(a => code.Checks.Select(b => Times(a, b)))
            .Distinct().Where(stabilizer => PauliWeight(stabilizer) <= delta)];
        double Score(string error) => Math.Log2(light.Sum(stabilizer => noise.Probability(Times(error, stabilizer))));

        var classes = All(7, 7).GroupBy(error => string.Join(' ', code.Violations(error))).ToList();
        var options = CodeDecoderOptions.Osd4(100) with { Iterations = 1, Delta = delta };
        var block = Decode(code, noise, options, classes.Select(errors => errors.First()));
        Assert.InRange(block.Statistics.PostProcessed, 30, 64);
        foreach (var (shot, answer) in block.Answers.Where(answer => answer.Value.Stage == DecodingStage.Search))
            Assert.Equal(classes[shot].Max(Score), Score(Paulis.Format(answer.Columns, 7)), tolerance: 0.01);
    }

    [Fact]
    public void TheExactDegeneracyTestPassesWheneverTheColumnWeightTestDoes()
    {
        var code = CodeFamily.Named("surface").WithDistance(7);
        var (noise, random) = (PauliNoise.Depolarizing(49, 0.04), new Random(10));
        string[] errors = [.. Enumerable.Range(0, 600).Select(_ => noise.Draw(random))];
        HashSet<int> Degenerate(StabilizerCode variant) =>
            [.. Decode(variant, noise, CodeDecoderOptions.Adosd4, errors)
                .Answers.Where(a => a.Value.Stage == DecodingStage.Degeneracy).Select(a => a.Key)];
        var byWeight = Degenerate(code);
        Assert.NotEmpty(byWeight);
        Assert.ProperSubset(Degenerate(StabilizerCode.FromChecks(code.Checks)), byWeight);
    }

    [Theory]
    [InlineData("adosd4")]
    [InlineData("ambp4")]
    public void AnImpossibleSyndromeHasNoCorrection(string name)
    {
        var code = CodeFamily.Named("toric").WithDistance(4);
        var decoder = new CodeDecoder(code, PauliNoise.Depolarizing(16, 0.01), CodeDecoderOptions.FromName(name));
        Assert.Null(decoder.Decode([true, .. new bool[15]]));
    }

    [Fact]
    public void FollowsEachQubitsOwnPriors()
    {
        var code = StabilizerCode.FromChecks(["ZZII", "IZZI"]);
        PauliNoise noise = new([(1e-6, 0, 0), (0, 0.2, 0), (0.2, 0, 0), (0, 0, 0)]);
        Assert.Equal("IYXI", new CodeDecoder(code, noise).Decode([true, false]));
    }

    [Fact]
    public void TheSourceDrawsEachPauliAtItsRate()
    {
        var code = StabilizerCode.FromChecks(["XX", "ZZ"]);
        var (syndromes, _) = Sample(new CodeShotSource(code, new([(0.1, 0.2, 0.3), (0, 0, 0)])), 20_000);
        var counts = syndromes.Bytes.ToArray().CountBy(bits => bits).ToDictionary();
        foreach (var (bits, rate) in new[] { (0b10, 0.1), (0b11, 0.2), (0b01, 0.3) })
            Assert.Equal(rate, counts[(byte)bits] / 20_000.0, tolerance: 0.013);
    }

    [Fact]
    public void TheFiveQubitCodeFailsAtItsExactRate()
    {
        var code = CodeFamily.Named("xzzx").WithDistance(3);
        var noise = PauliNoise.Depolarizing(5, 0.1);
        var decoder = new CodeDecoder(code, noise);
        double exact = All(5, 5)
            .Where(error => code.ChangesLogicals(Times(error, decoder.Decode(code.Violations(error))!)))
            .Sum(noise.Probability);
        int mistakes = Mistakes(new CodeShotSource(code, noise), CodeDecoderOptions.Adosd4, 20_000);
        Assert.Equal(exact, mistakes / 20_000.0, tolerance: 0.008);
    }

    [Fact]
    public void AShotThatDoesNotConvergeIsAMistakeEvenWithNoLogicalQubit()
    {
        var source = new CodeShotSource(StabilizerCode.FromChecks(["XX", "ZZ"]), PauliNoise.Depolarizing(2, 0.1));
        Assert.InRange(Mistakes(source, CodeDecoderOptions.Mbp4, 1000), 140, 240);
        Assert.Equal(0, Mistakes(source, CodeDecoderOptions.Adosd4, 1000));
    }

    [Fact]
    public void CanBeCancelledInTheMiddleOfASearch()
    {
        var code = CodeFamily.Named("bb").WithQubits(288);
        var noise = PauliNoise.Depolarizing(288, 0.3);
        var (syndromes, _) = Sample(new CodeShotSource(code, noise), 200);
        using var source = new CancellationTokenSource(millisecondsDelay: 200);
        Assert.Throws<OperationCanceledException>(() => new CodeDecoder(code, noise, CodeDecoderOptions.Osd4(50))
            .DecodeBatch(syndromes, new ShotBatch(200, 576), threads: 2, cancellation: source.Token));
    }

    [Theory]
    [InlineData("adosd4")]
    [InlineData("ambp4")]
    public void AllocatesNothingOnceWarm(string name)
    {
        var code = CodeFamily.Named("surface").WithDistance(5);
        var (noise, random) = (PauliNoise.Depolarizing(25, 0.08), new Random(11));
        var errors = Enumerable.Range(0, 50).Select(_ => noise.Draw(random));
        var block = new RecordedBlock(Syndromes(code, errors)) { Discard = true };
        var pipeline = new CodePipeline(
            code, noise, CodeDecoderOptions.FromName(name) with { Iterations = 10 }, Decoder.VectorBits);
        pipeline.Decode(block);
        long before = GC.GetAllocatedBytesForCurrentThread();
        pipeline.Decode(block);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static int Mistakes(CodeShotSource source, CodeDecoderOptions options, int shots)
    {
        var (syndromes, truth) = Sample(source, shots);
        var predictions = new ShotBatch(shots, source.ObservableCount);
        source.CreateDecoder(options).Decode(syndromes, predictions, default);
        return predictions.CountDifferentShots(truth);
    }

    private static (ShotBatch Syndromes, ShotBatch Observables) Sample(CodeShotSource source, int shots)
    {
        ShotBatch syndromes = new(shots, source.DetectorCount), observables = new(shots, source.ObservableCount);
        source.Sample(seed: 12, syndromes, observables);
        return (syndromes, observables);
    }

    private static int[][] Syndromes(StabilizerCode code, IEnumerable<string> errors) =>
        [.. errors.Select(
            error => code.Violations(error).Index().Where(bit => bit.Item).Select(bit => bit.Index).ToArray())];

    private static RecordedBlock Decode(
        StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, IEnumerable<string> errors)
    {
        var block = new RecordedBlock(Syndromes(code, errors));
        new CodePipeline(code, noise, options, Decoder.VectorBits).Decode(block);
        return block;
    }
}

using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public sealed class EstimateTests : IDisposable
{
    private static readonly MajorityVote Chain = new((41, 0.05));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheIntervalCoversABinomialTailOf5e17()
    {
        var rates = Enumerable.Range(1, 40).Select(seed => Estimate(Chain.Point(), 30_000, seed).Rate!.Value).ToList();
        Assert.All(rates, rate => Assert.InRange(rate.Best / Chain.Exact, 0.5, 2));
        Assert.InRange(rates.Count(rate => rate.Low < Chain.Exact && Chain.Exact < rate.High), 34, 40);
    }

    [Fact]
    public void FindsAFloorOfRareFaultsBesideACommonKindOfFailure()
    {
        var vote = new MajorityVote((41, 0.05), (9, 0.001));
        Assert.InRange(Estimate(vote.Point(), 200_000).Rate!.Value.Best / vote.Exact, 0.6, 1.6);
        Assert.True(vote.Exact > 1000 * Chain.Exact);
    }

    [Fact]
    public void AgreesWithSamplingOnAModelOfUnevenHyperedges()
    {
        // Every mechanism above one half, or certain, or with no detector, takes a path of its own.
        string text = File.ReadAllText(Repository.Fixture("surface-d3", "model.dem"))
            .Replace("error(0.", "error(0.0", StringComparison.Ordinal);
        var model = DetectorErrorModel.Parse($"error(1) D0 D5 D9 L0\nerror(0.999) D1 D7 D8\nerror(1e-5) L0\n{text}");
        var point = new SweepPoint(new ModelShotSource(model), [], [new ModelDecoder(model)]);
        double sampled = (double)Experiment.Compare(point, 4_000_000, seed: 1).Decoders["rate"][0];

        var verdict = Estimate(point, 100_000);
        Assert.Equal(Verdict.BySplitting, verdict.Method);
        Assert.InRange(verdict.Rate!.Value.Best / sampled, 0.8, 1.25);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.045)]
    public void ARateThatCanBeSampledIsSampled(double flip)
    {
        var vote = new MajorityVote((3, flip));
        var verdict = Estimate(vote.Point(), 100_000);
        Assert.Equal(Verdict.BySampling, verdict.Method);
        Assert.Equal(vote.Exact, verdict.Rate!.Value.Best, tolerance: 3 * Math.Sqrt(vote.Exact / 100_000));
    }

    [Fact]
    public void TooLittleWorkGivesNoNumber()
    {
        var verdict = Estimate(Chain.Point(), 100);
        Assert.Null(verdict.Rate);
        Assert.Contains("Allow more time", verdict.Note);
    }

    [Theory]
    [InlineData(1, true, null)]
    [InlineData(50, true, "repeats disagree")]
    [InlineData(1, false, "did not mix")]
    public void RepeatsMustAgreeAndTheirChainsMustMix(double outlier, bool moves, string? complaint)
    {
        var repeats = Enumerable.Range(0, Splitting.Repeats).Select(repeat =>
        {
            var seed = new Chain([1, 2, 3], share: 1e-9 * (repeat == 0 ? outlier : 1 + repeat / 10.0));
            Chain[] copies = [seed, seed with { }];
            copies[1].MoveTo(moves ? [4, 5, 6] : [1, 5, 6]);
            return new Repeat(copies, seed: 1);
        });
        var verdict = Verdict.Of([.. repeats]);
        Assert.Equal(complaint is null, verdict.Rate is not null);
        Assert.Contains(complaint ?? "", verdict.Note ?? "");
    }

    [Fact]
    public void ADecoderThatCannotFailGivesNoNumber()
    {
        var model = DetectorErrorModel.Parse("error(0.01) D0 L0");
        var point = new SweepPoint(new ModelShotSource(model), [], [new ModelDecoder(model)]);
        Assert.Contains("did not fail", Estimate(point, 100_000).Note);
    }

    [Fact]
    public void ASeedFixesTheResultOnAnyNumberOfThreads() =>
        Assert.Equal(Estimate(Chain.Point(), 30_000, threads: 1), Estimate(Chain.Point(), 30_000, threads: 3));

    [Fact]
    public void StoredEstimatesAreReadBackAndNeverPassForCounts()
    {
        var options = new EstimateOptions { MaxShots = 30_000, Seed = 1 };
        var estimated = Experiment.Estimate(Chain.Point(), options, folder["low.jsonl"]);
        Experiment.Sweep([Chain.Point()], folder["stats.csv"], new SweepOptions { MaxShots = 100 });

        var rates = Experiment.Rates([folder.Root]);
        Assert.Equal(["counted", "estimated"], rates["kind"].Cast<string>());
        Assert.Equal([100L, null], rates["shots"].Cast<long?>());
        Assert.Equal(estimated["high"][0], rates["high"][1]);
        Assert.Throws<InvalidInputException>(() => TallyTable.Load([folder["low.jsonl"]], Assert.Fail));
        Assert.Throws<InvalidInputException>(() => Experiment.Estimate(Chain.Point(), options, folder["stats.csv"]));
    }

    [Fact]
    public void TheSameCallResumesAndOnlyMoreWorkAddsALine()
    {
        MajorityVote guide = new((21, 0.05)), other = new((21, 0.05)) { Bias = 2 };
        var options = new EstimateOptions { MaxShots = 3000, Seed = 1 };
        string[] After(EstimateOptions asked)
        {
            Experiment.Estimate(guide.Point(other), asked, folder["low.jsonl"]);
            return [.. EstimateFile.Read(folder["low.jsonl"]).Select(estimate => estimate.Decoder)];
        }

        Assert.Equal(["vote", "vote2"], After(options));
        folder.Write("low.jsonl", $"# \"Monday\n{folder.Read("low.jsonl").TrimEnd()} # the end");
        Assert.Equal(2, After(options).Length);
        Assert.Equal(2, After(options with { MaxShots = 2000, Seed = null }).Length);
        Assert.Equal(["vote", "vote2", "vote2"], After(options with { Guide = "vote" }));
        Assert.Equal(5, After(options with { Seed = 2 }).Length);
        Assert.Equal(7, After(options with { MaxShots = 4000 }).Length);
        Assert.StartsWith("# \"Monday\n", folder.Read("low.jsonl"));
    }

    [Fact]
    public void ReadsTheEstimatesThatVersion020Stored()
    {
        string stored = Path.Join(Repository.Root, "tests", "DemDecoding.Experiments.Tests", "estimates-0.2.0.jsonl");
        string path = folder.Write("low.jsonl", File.ReadAllText(stored).Replace("\"demdec\"", "\"no #1\""));
        Experiment.Estimate(Chain.Point(), new() { MaxShots = 100 }, path);
        var rates = Experiment.Rates([path]);
        Assert.Equal(["no #1", "vote"], rates["decoder"].Cast<string>());
        Assert.Equal(0.02890279923047694, rates["rate"][0]);
    }

    [Fact]
    public void ADecoderThatWouldNeverAnswerIsStoppedWhenTheTimeIsUp()
    {
        var point = new SweepPoint(Chain.Point().Source, [], [new Endless()]);
        var estimate = Experiment.Estimate(point, new() { Seconds = 0.05 });
        Assert.Contains("The budget ran out", (string)estimate["note"][0]);
    }

    [Theory]
    [InlineData("\n{\"rate\": 0.5, \"low\": 0.6, \"high\": 0.7}", "line 2: this is not an estimate: low, rate")]
    [InlineData("{\"shots\": 5}", "line 1: this is not an estimate: it has no 'rate'")]
    [InlineData("\n\n{\"rate\": ", "not valid JSON")]
    public void AFileThatHoldsNoEstimatesIsRefusedAndKept(string text, string complaint)
    {
        string path = folder.Write("low.jsonl", text);
        var error = Assert.Throws<InvalidInputException>(() => Experiment.Estimate(Chain.Point(), new(), path));
        Assert.Contains(complaint, error.Message);
        Assert.Equal(text, folder.Read("low.jsonl"));
    }

    private static Verdict Estimate(SweepPoint point, long trials, int seed = 1, int threads = 1)
    {
        var options = new EstimateOptions { MaxShots = trials, Seed = (ulong)seed, Threads = threads };
        return new Estimator(point, options, file: null, default).Estimate(point.Decoders[0]).Verdict;
    }

    private sealed class Endless : IBatchDecoder
    {
        public string Name => "endless";

        public string Settings => "";

        public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
            Assert.True(cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(2)));
    }
}

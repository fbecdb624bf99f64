using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Sweeps;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public sealed class SweepTests : IDisposable
{
    private static readonly SweepOptions Seeded = new() { MaxShots = 5000, Seed = 7, Threads = 3 };

    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DecodersGetTheSameShotsAndTheirErrorsAreCounted()
    {
        Guesser never = new("never"), closer = new("closer", 20) { IsExclusive = true };
        var rows = Run(Seeded, Coins.Point(32, never, closer));

        Assert.Equal(5000, never.Seen.Distinct().Count());
        Assert.Equal(never.Seen.Order(), closer.Seen.Order());
        Assert.Equal([5000, 5000], rows.Select(row => row.Shots));
        Assert.Equal(never.Seen.Count(shot => (byte)shot < 32), rows[0].Errors);
        Assert.Equal(never.Seen.Count(shot => (byte)shot is >= 20 and < 32), rows[1].Errors);
    }

    [Fact]
    public void PointsThatCannotBeFittedAreNamedBeforeAnyShot()
    {
        var decoder = new Guesser("a");
        SweepPoint[] points = [new(new Coins(8), [], [decoder]), new(new Coins(9), [], [decoder])];
        Experiment.Sweep(points, folder["s.csv"], Seeded with { Warn = text => warnings.Add($"{decoder.Seen.Count} {text}") });
        Assert.StartsWith("0 These statistics cannot be fitted", Assert.Single(warnings));
    }

    [Fact]
    public void MergingAddsUpFilesAndNeverWritesWhereItReads()
    {
        string[] parts = [folder["1.csv"], folder["2.csv"]];
        foreach (var (index, part) in parts.Index())
            Experiment.Sweep([Coins.Point(32, new Guesser("a"))], part, new() { MaxShots = 90, Seed = (ulong)index });
        Assert.Contains("same file", Assert.Throws<ArgumentException>(() => Experiment.Merge(parts, parts[1])).Message);
        Assert.Throws<ArgumentException>(() => Experiment.Merge([folder.Root], folder["all.csv"]));

        Assert.Equal([180L], Experiment.Merge(parts, folder["all.csv"])["shots"].Cast<long>());
        Assert.Equal(2, File.ReadAllLines(folder["all.csv"]).Length);
        Assert.Equal([180L], Experiment.Load([folder["all.csv"]])["shots"].Cast<long>());
    }

    [Theory]
    [InlineData(7UL)]
    [InlineData(null)]
    public void ResumingNeverRepeatsAShot(ulong? seed)
    {
        var decoder = new Guesser("a");
        foreach (int shots in new[] { 1, 700, 700, 1024, 3000, 2000 })
            Run(Seeded with { MaxShots = shots, Seed = seed }, Coins.Point(32, decoder));

        Assert.Equal(3000, decoder.Seen.Count);
        Assert.Equal(3000, decoder.Seen.Distinct().Count());
        Assert.Equal(3000, Assert.Single(Saved()).Shots);
    }

    [Fact]
    public void ReturningToAnEarlierSeedRepeatsNothing()
    {
        var decoder = new Guesser("a");
        foreach (var (seed, shots) in new[] { (1UL, 500), (2UL, 900), (1UL, 2000) })
            Run(Seeded with { MaxShots = shots, Seed = seed }, Coins.Point(32, decoder));
        Assert.Equal(2000, decoder.Seen.Distinct().Count());
    }

    [Fact]
    public void ADecoderAddedLaterGetsTheShotsThatTheFirstHad()
    {
        Guesser first = new("first"), later = new("later");
        Run(Seeded with { MaxShots = 1500 }, Coins.Point(32, first));
        Run(Seeded, Coins.Point(32, first, later));
        Assert.Equal(first.Seen.Order(), later.Seen.Order());
    }

    [Fact]
    public void APointStopsAtTheFirstBlockThatGivesEveryDecoderItsErrors()
    {
        var options = Seeded with { MaxShots = 1_000_000, MaxErrors = 100, Threads = 1 };
        var good = new Guesser("good", 28);
        var alone = Run(options, Coins.Point(32, new Guesser("bad"), good));
        File.Delete(folder["stats.csv"]);
        var together = Run(options with { Threads = 8 }, Coins.Point(32, new Guesser("bad"), new Guesser("good", 28)));

        Assert.InRange(good.Seen.SkipLast(1024).Count(shot => (byte)shot is >= 28 and < 32), 0, 99);
        Assert.InRange(alone[1].Errors, 100, 150);
        Assert.Equal(alone[0].Shots, alone[1].Shots);
        Assert.Equal(alone.Select(row => (row.Shots, row.Errors)), together.Select(row => (row.Shots, row.Errors)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FinishedBlocksOutliveACancellationOrAFailure(bool cancel)
    {
        using var source = new CancellationTokenSource();
        int blocks = 0;
        var decoder = new Guesser("a")
        {
            BeforeBlock = () =>
            {
                if (++blocks == 3 && cancel)
                    source.Cancel();
                else if (blocks == 3)
                    throw new InvalidDataException();
            },
        };
        var failure = Record.Exception(() =>
            Sweep.Run(
                [Coins.Point(32, decoder)], folder["stats.csv"], Seeded with { Threads = 1 }, null, source.Token));

        Assert.IsType(cancel ? typeof(OperationCanceledException) : typeof(InvalidDataException), failure);
        Assert.Equal(2048, Assert.Single(Saved()).Shots);
        Run(Seeded with { Threads = 1 }, Coins.Point(32, decoder));
        Assert.Equal(5000, decoder.Seen.Distinct().Count());
    }

    [Fact]
    public void AllPointsAdvanceTogether()
    {
        using var source = new CancellationTokenSource();
        int blocks = 0;
        var decoder = new Guesser("a") { BeforeBlock = () => (++blocks == 7 ? source : null)?.Cancel() };
        var options = Seeded with { MaxShots = 1_000_000, Threads = 1 };
        SweepPoint[] points = [Coins.Point(1, decoder), Coins.Point(2, decoder), Coins.Point(3, decoder)];
        Assert.Throws<OperationCanceledException>(() =>
            Experiment.Sweep(points, folder["stats.csv"], options, source.Token));
        Assert.Equal([2048, 2048, 2048], Saved().Select(row => row.Shots));
    }

    [Theory]
    [InlineData(1_000_000, 10, 9216, false)]
    [InlineData(3072, 10, 2048, false)]
    [InlineData(1_000_000, 0, 102_400, true)]
    public void TheWorkLeftEndsAtTheNearerLimit(long maxShots, int errors, double shotsLeft, bool isLowerBound)
    {
        var options = Seeded with { MaxShots = maxShots, MaxErrors = 100 };
        var run = new PointRun(Coins.Point(32, new Guesser("a")), new TallyTable(), options, seed: 1);
        Outcome[] outcomes =
            [.. Enumerable.Range(0, 1024).Select(shot => shot < errors ? Outcome.Wrong : Outcome.Right)];
        run.Finish(new BlockResult(0, [new Score(outcomes, Seconds: 1000)], SamplingSeconds: 24));
        Assert.Equal((shotsLeft, isLowerBound), (run.State.SecondsLeft, run.State.AwaitsAnError));
    }

    [Fact]
    public void AFileCutAtAnyByteOfItsLastRowResumesToTheSameCount()
    {
        var options = Seeded with { MaxShots = 200, Threads = 1 };
        Run(options with { MaxShots = 100 }, Coins.Point(99, new Guesser("a")));
        int whole = folder.Read("stats.csv").Length;
        long errors = Run(options, Coins.Point(99, new Guesser("a")))[0].Errors;
        string text = folder.Read("stats.csv");

        for (int length = whole; length <= text.Length; length++)
        {
            warnings.Clear();
            folder.Write("stats.csv", text[..length]);
            var decoder = new Guesser("a");
            Run(options, Coins.Point(99, decoder));

            bool dropped = !decoder.Seen.IsEmpty && text[whole..length].Trim().Length > 0;
            Assert.Equal(dropped, warnings.Exists(warning => warning.Contains("torn last line")));
            Assert.Equal((200, errors), Saved().Select(row => (row.Shots, row.Errors)).Single());
            Assert.All(File.ReadLines(folder["stats.csv"]), line => Assert.Equal(0, line.Count('"') % 2));
        }
    }

    [Fact]
    public void ChangedSettingsOrNoiseStartANewRow()
    {
        Run(Seeded, Coins.Point(32, new Guesser("a") { Settings = "order=1" }));
        Run(Seeded, Coins.Point(32, new Guesser("a") { Settings = "order=2" }));
        Assert.Contains("made with other settings", Assert.Single(warnings));
        var sameMetadata = Coins.Point(32).Metadata;
        Run(Seeded, new SweepPoint(new Coins(33), sameMetadata, [new Guesser("a") { Settings = "order=2" }]));
        Assert.Equal([5000, 5000, 5000], Saved().Select(row => row.Shots));
    }

    [Fact]
    public void SharesDrawDifferentShotsThatAddUpExactly()
    {
        var decoder = new Guesser("a");
        for (int number = 1; number <= 4; number++)
        {
            var options = Seeded with { MaxShots = 4099, Share = new Share(number, 4) };
            Sweep.Run([Coins.Point(32, decoder)], folder[$"{number}.csv"], options, null, default);
        }

        Assert.Equal(4099, decoder.Seen.Distinct().Count());
        Assert.Equal(4099, Assert.Single(TallyTable.Load([folder.Root], warnings.Add).Rows).Shots);
    }

    [Fact]
    public void TwoFilesOfOneSeedAreNotAddedUp()
    {
        foreach (string name in new[] { "a.csv", "b.csv" })
            Sweep.Run([Coins.Point(32, new Guesser("a"))], folder[name], Seeded, null, default);
        var error = Assert.Throws<InvalidInputException>(() => Experiment.Load([folder.Root]));
        Assert.Contains("both hold shots of seed=7", error.Message);
    }

    [Fact]
    public void ASecondSweepIsKeptOutOfAFileThatCanStillBeRead()
    {
        Exception? refusal = null;
        var intruder = new Guesser("a")
        {
            BeforeBlock = () =>
            {
                refusal = Record.Exception(() => Run(Seeded, Coins.Point(32, new Guesser("b"))));
                Assert.Empty(Saved());
            },
        };
        Run(Seeded with { MaxShots = 10 }, Coins.Point(32, intruder));

        Assert.Contains("Another sweep is writing", Assert.IsType<IOException>(refusal).Message);
        Assert.Equal(["stats.csv"], folder.Names);
    }

    [Theory]
    [InlineData("shots;errors;discards;seconds;decoder;strong_id;json_metadata;custom_counts\n", "Cannot append")]
    [InlineData("error(0.1) D0 L0\n", "not a statistics file")]
    public void AFileOfAnotherKindIsLeftAsItWas(string text, string cause)
    {
        folder.Write("stats.csv", text);
        var error = Assert.Throws<InvalidInputException>(() => Run(Seeded, Coins.Point(32, new Guesser("a"))));
        Assert.Contains(cause, error.Message);
        Assert.Equal(text, folder.Read("stats.csv"));
    }

    [Fact]
    public void APointGivenTwiceIsRefused()
    {
        var point = Coins.Point(32, new Guesser("a"));
        Assert.Contains("twice", Assert.Throws<InvalidInputException>(() => Run(Seeded, point, point)).Message);
    }

    [Fact]
    public void ARepetitionCodeFailsAsOftenAsItsMajorityIsWrong()
    {
        var model = DetectorErrorModel.Parse("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1");
        var point = new SweepPoint(new ModelShotSource(model), new() { ["d"] = 3 }, [new ModelDecoder(model)]);
        var frame = Experiment.Sweep([point], folder["stats.csv"], Seeded with { MaxShots = 100_000 });

        Assert.Equal(3 * 0.01 * 0.9 + 0.001, (double)frame["rate"][0], tolerance: 0.002);
        Assert.Equal(("demdec", 3.0), (frame["decoder"][0], frame["d"][0]));
    }

    private IReadOnlyList<Tally> Run(SweepOptions options, params SweepPoint[] points) =>
        Sweep.Run(points, folder["stats.csv"], options with { Warn = warnings.Add }, null, default).Totals;

    private IReadOnlyList<Tally> Saved() => TallyTable.Load([folder["stats.csv"]], Assert.Fail).Rows;
}

using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public sealed class PostselectionTests
{
    [Fact]
    public void NoDecoderSeesAShotWhosePostselectedDetectorFired()
    {
        Guesser all = new("a"), some = new("a");
        Experiment.Compare(Coins.Point(32, all), 3000, seed: 1);
        var point = new SweepPoint(new Coins(32), [], [some]) { PostselectedDetectors = [1, 40] };
        var (frame, _) = Experiment.Compare(point, 3000, seed: 1);

        var passing = all.Seen.Distinct().Where(shot => (shot & (1UL << 1 | 1UL << 40)) == 0).ToList();
        Assert.Equal(passing.Order(), some.Seen.Distinct().Order());
        Assert.Equal(3000L - passing.Count, frame["discards"][0]);
        Assert.Equal(passing.LongCount(shot => (byte)shot < 32), frame["errors"][0]);
    }

    [Theory]
    [InlineData("detector(1,2,3) D0\nDETECTOR[a#}](1,2,3,4) D1 D5 # detector(0,0,0,1) D2\ndetector(0,0,0,0) D3", 1, 5)]
    [InlineData("repeat 4 {detector(0,0,0,-2) D0\nerror(0.1) D0 ^ L0\nshift_detectors(0,0,0,1) 2\n}", 0, 2, 6)]
    [InlineData("repeat 0 {\nrepeat 99999999999 {\ndetector(0,0,0,1) D0\nshift_detectors 1\n}}detector(0,0,0,1) D1", 1)]
    [InlineData("repeat 99999999999 {\nshift_detectors(0,0,0,1) 0\n}\ndetector(0,0,0,0) D0\ndetector(0,0,0) D1", 0)]
    [InlineData("detector(0,0,0) D0\ndetector D1\ndetector(0,0,0,1) D0 D1 D2", 2)]
    [InlineData("repeat 2 {\ndetector(0,0,0,0) D0\ndetector(0,0,0,1) D1\nshift_detectors 1\n}", 1, 2)]
    public void TheFourthCoordinateFollowsShiftsAndLoops(string model, params int[] marked) =>
        Assert.Equal(marked, FourthCoordinate.Marked(DetectorErrorModel.Parse(model)).Order());

    /// <summary>Of three bits, a lone flip leaves odds of 9 to 1, and no flip or all three odds of 729 to 1.</summary>
    [Fact]
    public void TheCurveOfARepetitionCodeIsTheExactOne()
    {
        using var folder = new ScratchFolder();
        var model = DetectorErrorModel.Parse("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1");
        var point = new SweepPoint(new ModelShotSource(model), [], [new ModelDecoder(model) { MinGap = 3 }])
        {
            CountsGaps = true,
            CountsObservableErrors = true,
        };
        var cut = Experiment.Sweep([point], folder["s.csv"], new SweepOptions { MaxShots = 100_000, Seed = 1 });
        var curve = DiscardCurves.Load([folder["s.csv"]]);

        Assert.Equal(("demdec:min_gap=3", cut["errors"][0]), (cut["decoder"][0], cut["errors_L0"][0]));
        Assert.Equal(0.27, (long)cut["discards"][0] / 1e5, tolerance: 0.005);
        Assert.Equal(0.001 / 0.73, (double)cut["rate"][0], tolerance: 0.0004);
        Assert.Equal(0.028, (double)curve["rate"][0], tolerance: 0.002);
        Assert.Equal([0L, cut["discards"][0]], curve["discards"].Cast<object>());
        Assert.Equal((long)curve["errors"][0], (double)curve["errors_due"][0], tolerance: 150);
    }

    [Fact]
    public void TheErrorsDueAreTheSumOverTheShotsKeptWhateverTheirBins()
    {
        var random = new Random(1);
        double[] gaps = [.. Enumerable.Range(0, 3000).Select(_ => 150 * Math.Pow(random.NextDouble(), 3)), 0, 1 / 0.0];
        var halves = gaps.Chunk(2000).Select(half =>
        {
            var counts = new GapCounts();
            Array.ForEach(half, gap => counts.Add(gap, wrong: false));
            return new Score([], 0) { CustomCounts = counts.CustomCounts }.Like(new("a", "id", new(null)));
        });

        var curve = GapCounts.Curve(halves.Aggregate((sum, half) => sum + half));
        Assert.Equal([140, 145, 1 / 0.0], curve[^3..].Select(cut => cut.MinGap));
        Assert.All(curve, cut =>
        {
            double exact = gaps.Where(gap => gap >= cut.MinGap).Sum(gap => 1 / (1 + Math.Exp(gap)));
            Assert.Equal(exact, cut.ErrorsDue, tolerance: 1e-5 * exact);
        });
    }

    [Fact]
    public void ReadsTheGapsThatVersion020Counted()
    {
        List<string> warnings = [];
        var curve = DiscardCurves.Load(
            [Path.Join(Repository.Root, "tests", "DemDecoding.Experiments.Tests", "gaps-0.2.0.csv")], warnings.Add);
        Assert.Equal([54L, 45, 37, 31], curve["errors"].Cast<long>().Take(4));
        Assert.Equal((16.0, 1986L), (curve["min_gap"][31], curve["discards"][31]));
        Assert.Equal(14 / (1 + Math.Exp(16.25)), (double)curve["errors_due"][31], tolerance: 1e-12);
        Assert.Contains("not log-odds", Assert.Single(warnings));
    }

    [Fact]
    public void TheInterfacesAreFoundWhereReleasedProgramsLookForThem() =>
        Assert.All(
            [typeof(IShotSource), typeof(IBatchDecoder)],
            type => Assert.Equal(type, Type.GetType($"{type.FullName}, DemDecoding.Experiments")));
}

using DemDecoding.Experiments.Postselection;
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
    }
}

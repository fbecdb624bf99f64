using DemDecoding.Models;
using DemDecoding.Tiers;

namespace DemDecoding.Tests;

public class CalibrationTests
{
    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.11, true)]
    public void TheFirstPassIsNarrowedOnlyNearTheThreshold(double prior, bool narrowed)
    {
        var calibration = Calibrate(ListedModel.Repetition(distance: 11, rounds: 11, prior).Model, DecoderOptions.Fast);
        Assert.Equal(narrowed, calibration.FirstRun.Cut < calibration.Cut);
        Assert.Equal(narrowed, calibration.FirstRun.Sweeps < DecoderOptions.Fast.Iterations);
    }

    [Theory]
    [InlineData("surface-d5")]
    [InlineData("colour-d5")]
    [InlineData("bicycle-72")]
    public void ACircuitKeepsTheWholeFirstPass(string fixture)
    {
        var calibration = Calibrate(new Fixture(fixture).Model, DecoderOptions.Fast);
        Assert.Equal(calibration.Cut, calibration.FirstRun.Cut);
    }

    [Fact]
    public void TheSampledShotsHaveTheModelsOwnRateOfCloseCalls()
    {
        // One of two equal errors fires D0, and then the other is a rival of no excess.
        var problem = SmallProblems.Parse(["error(0.05) D0 L0", "error(0.05) D0"]);
        var traits = Traits.Of(new TieredProblem(problem, DecoderOptions.Fast, problem.Priors));
        Assert.Equal(2 * 0.05 * 0.95, traits.CloseCalls, tolerance: 0.02);
    }

    private static Calibration Calibrate(DetectorErrorModel model, DecoderOptions options)
    {
        var problem = new DecodingProblem(model);
        var tiered = new TieredProblem(problem, options, problem.Priors);
        return new Calibration(tiered, Traits.Of(tiered));
    }
}

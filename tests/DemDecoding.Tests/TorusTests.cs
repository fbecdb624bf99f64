namespace DemDecoding.Tests;

/// <summary>The toric code under depolarizing noise, with wrong measurements.</summary>
public class TorusTests
{
    /// <summary>Two flips are lighter than the three that close their loop, unless those are Y errors.</summary>
    [Fact]
    public void FastDoubtsARivalThatOneYErrorCouldMakeLighter()
    {
        const int Shots = 200_000;
        var model = new Torus(Side: 5, Rounds: 5, Flip: 0.005).Model();
        ShotBatch events = new(Shots, model.DetectorCount), truth = new(Shots, 1);
        new ModelSampler(model, seed: 1).Sample(events, truth);
        int Mistakes(DecoderOptions options)
        {
            var predictions = new ShotBatch(Shots, 1);
            new Decoder(model, options).DecodeBatch(events, predictions);
            return predictions.CountDifferentShots(truth);
        }

        int accurate = Mistakes(DecoderOptions.Accurate);
        Assert.InRange(accurate, 30, 200);
        Assert.InRange(Mistakes(DecoderOptions.Fast), 0, 1.25 * accurate);
    }

    /// <summary>With no boundary in space, one end of a wrong measurement can be explained only through time.</summary>
    [Fact]
    public void WrongMeasurementsAroundADoubtAreNotJoinedThroughIt()
    {
        const int Middle = 60;
        var torus = new Torus(Side: 4, Rounds: 2 * Middle, Flip: 0.003);
        var decoder = new Decoder(torus.Model());
        for (int distances = 0; distances < 20 * 20; distances += 7)
        {
            int early = Middle - 2 - distances / 20, late = Middle + 1 + distances % 20;
            int[] syndrome =
            [
                torus.Detector(1, early, 1, 2), torus.Detector(1, early + 1, 1, 2),

                // Two flips halfway round the torus are a tie.
                torus.Detector(0, Middle, 0, 0), torus.Detector(0, Middle, 2, 0),
                torus.Detector(1, late, 1, 2), torus.Detector(1, late + 1, 1, 2),
            ];

            var result = decoder.DecodeDetailed([.. Enumerable.Range(0, decoder.Model.DetectorCount).Select(syndrome.Contains)]);
            Assert.InRange(result.Stage, DecodingStage.Search, DecodingStage.Ensemble);
            Assert.InRange(result.Mechanisms.Count, 2, 4);
        }
    }
}

using DemDecoding.Audit;

namespace DemDecoding.Tests;

/// <summary>Models and errors that mislead belief propagation.</summary>
public class HardModelTests
{
    public static TheoryData<string> Presets => ["fast", "accurate"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void EveryBurstOfUnderHalfAChainIsCorrected(string preset)
    {
        var chain = ListedModel.Repetition(distance: 65, rounds: 1, prior: 0.1);
        var decoder = new Decoder(chain.Model, DecoderOptions.FromPreset(preset));
        var bursts = Enumerable.Range(1, 32).SelectMany(
            length => Enumerable.Range(0, 66 - length).Select(start => Enumerable.Range(start, length)));
        Assert.All(bursts, burst => Assert.Equal([chain.Flips(burst)], decoder.Decode(chain.Events(burst))));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void ScatteredFlipsOfJustUnderHalfAChainAreCorrected(string preset)
    {
        var random = new Random(1);
        var chain = ListedModel.Repetition(distance: 41, rounds: 1, prior: 0.05);
        var decoder = new Decoder(chain.Model, DecoderOptions.FromPreset(preset));
        int[][] errors =
            [.. Enumerable.Range(0, 2000).Select(_ => Enumerable.Range(0, 41).OrderBy(_ => random.Next()).ToArray()[..20])];
        Assert.All(errors, error => Assert.Equal([chain.Flips(error)], decoder.Decode(chain.Events(error))));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void ThreeFaultsNearALogicalOperatorDoNotDefeatDistanceSeven(string preset) =>
        Assert.Empty(AuditDistanceSeven(DecoderOptions.FromPreset(preset), faults: 3).Avoidable);

    [Fact]
    public void TheAuditTellsAWeakDecoderFromTooManyFaults()
    {
        var (mistakes, avoidable) = AuditDistanceSeven(DecoderOptions.Accurate, faults: 5, trials: 4000);
        Assert.InRange(mistakes, 1000, 4000);
        Assert.InRange(avoidable.Count, 0, mistakes / 100);
        Assert.NotEmpty(AuditDistanceSeven(DecoderOptions.Paper with { Iterations = 1, Order = 0 }, 3, 2000).Avoidable);
    }

    /// <summary>BP is lost on such a code, and a rival is longer than a window. Without RSR, ADOSD is not.</summary>
    [Fact]
    public void ALongNoisyRepetitionCodeLosesLittleToTheReduction()
    {
        const int Shots = 600;
        var model = ListedModel.Repetition(distance: 31, rounds: 31, prior: 0.075).Model;
        ShotBatch events = new(Shots, model.DetectorCount), truth = new(Shots, 1), predictions = new(Shots, 1);
        new ModelSampler(model, seed: 1).Sample(events, truth);
        int Mistakes(DecoderOptions options)
        {
            new Decoder(model, options).DecodeBatch(events, predictions);
            return predictions.CountDifferentShots(truth);
        }

        int unreduced = Mistakes(DecoderOptions.Fast.WithoutSums() with { Theta = 1 });
        Assert.InRange(Mistakes(DecoderOptions.Fast), 1, unreduced + 2 * Math.Sqrt(unreduced));
    }

    /// <summary>
    /// Each spoke's errors reach the hub or flip the observable, so four numbers hold the sum over all corrections.
    /// </summary>
    [Theory]
    [InlineData(300)]
    [InlineData(20_000)]
    public void AHubOfAnySizeIsSummedExactly(int spokes)
    {
        const double ToHub = 0.01, Alone = 0.005;
        var hub = new ListedModel(Enumerable.Range(1, spokes).SelectMany(spoke => new ListedModel.Error[]
        {
            new(ToHub, [0, spoke], false), new(Alone, [spoke], spoke % 100 == 0),
        }));
        var (random, decoder) = (new Random(4), new Decoder(hub.Model, DecoderOptions.Accurate));
        for (int shot = 0; shot < 30; shot++)
        {
            bool[] events = hub.Events(hub.Sample(random));
            double[] odds = [1, 0, 0, 0];
            for (int spoke = 1; spoke <= spokes; spoke++)
            {
                double near = ToHub / (1 - ToHub), far = Alone / (1 - Alone);
                int flip = spoke % 100 == 0 ? 2 : 0;
                odds = [.. Enumerable.Range(0, 4).Select(state => events[spoke]
                    ? (near * odds[state ^ 1] + far * odds[state ^ flip]) / (near + far)
                    : odds[state] + near * far * odds[state ^ 1 ^ flip])];
            }

            int parity = events[0] ? 1 : 0;
            var result = decoder.DecodeDetailed(events);
            double lead = Math.Log(odds[parity + 2] / odds[parity]) * (result.Observables[0] ? 1 : -1);
            Assert.Equal(lead, result.Gap, tolerance: 0.01);
        }
    }

    /// <summary>Gauges join each check's three detectors, so the model is a repetition code in disguise.</summary>
    [Theory]
    [MemberData(nameof(Presets))]
    public void GaugesCostNoAccuracy(string preset)
    {
        var random = new Random(1);
        var plain = ListedModel.Repetition(distance: 9, rounds: 9, prior: 0.05);
        var gauges =
            from detector in Enumerable.Range(0, plain.Model.DetectorCount)
            from copy in Enumerable.Range(3 * detector, 2)
            select new ListedModel.Error(0.5, [copy, copy + 1], false);
        var gauged = new ListedModel(plain.Errors
            .Select(error => error with { Detectors = [.. error.Detectors.Select(d => 3 * d + random.Next(3))] })
            .Concat(gauges));

        var options = DecoderOptions.FromPreset(preset);
        Decoder withGauges = new(gauged.Model, options), without = new(plain.Model, options);
        (int mistakes, int plainMistakes) = (0, 0);
        for (int shot = 0; shot < 2000; shot++)
        {
            int[] error = gauged.Sample(random), faults = [.. error.Where(fault => fault < plain.Errors.Length)];
            var result = withGauges.DecodeDetailed(gauged.Events(error));
            Assert.Equal(gauged.Events(error), gauged.Events(result.Mechanisms));
            mistakes += result.Observables[0] == gauged.Flips(error) ? 0 : 1;
            plainMistakes += without.Decode(plain.Events(faults))[0] == plain.Flips(faults) ? 0 : 1;
        }

        Assert.InRange(mistakes, 5, plainMistakes + 3);
    }

    /// <summary>A herald says that its bit is random. With one bit left, a repetition code cannot fail.</summary>
    [Theory]
    [MemberData(nameof(Presets))]
    public void HeraldsAreHeeded(string preset)
    {
        const int Bits = 15;
        var random = new Random(2);
        var chain = ListedModel.Repetition(Bits, rounds: 1, prior: 0.001);
        var heralded = new ListedModel(chain.Errors.SelectMany((flip, bit) => new[]
        {
            flip,
            new(0.2, [Bits - 1 + bit], false),
            new(0.2, [.. flip.Detectors, Bits - 1 + bit], flip.Flips),
        }));
        var decoder = new Decoder(heralded.Model, DecoderOptions.FromPreset(preset));
        for (int shot = 0; shot < 500; shot++)
        {
            var lost = Enumerable.Range(0, Bits).OrderBy(_ => random.Next()).Take(random.Next(Bits));
            int[] error = [.. lost.Select(bit => 3 * bit + 1 + random.Next(2))];
            Assert.Equal([heralded.Flips(error)], decoder.Decode(heralded.Events(error)));
        }
    }

    private static (int Mistakes, List<int[]> Avoidable) AuditDistanceSeven(
        DecoderOptions options, int faults, int trials = 20_000)
    {
        var noisy = new Fixture("surface-d7").Model;
        double[] priors = [.. noisy.Priors.ToArray().Select(prior => prior / 50)];
        var model = DetectorErrorModel.FromMatrices(noisy.CheckMatrix, noisy.ObservableMatrix, priors);
        var errors = new ErrorSource(model, new Random(3));
        return new Auditor(model, options).Run(trials, () => errors.NearLogical(faults));
    }
}

using System.Text.RegularExpressions;

namespace DemDecoding.Tests;

/// <summary>The samples of docs/csharp.md and docs/decoder.md, with what the text says of them.</summary>
public partial class ManualTests
{
    private readonly string folder = Repository.Fixture("surface-d5");

    [Fact]
    public void EverySampleIsInThisFile()
    {
        static string Squeezed(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));
        string source =
            Squeezed(File.ReadAllText(Path.Combine(Repository.Root, "tests", "DemDecoding.Tests", "ManualTests.cs")));

        // The sample that needs Stim runs in that project's tests.
        string[] samples = [.. Samples("csharp.md").Where(sample => !sample.Contains("StimCircuit"))];
        Assert.Equal(6, samples.Length);
        Assert.All(samples, sample => Assert.Contains(Squeezed(sample), source));
    }

    [Fact]
    public void DecodeAFileOfShots()
    {
        var model = DetectorErrorModel.Load(Path.Combine(folder, "model.dem"));
        var decoder = new Decoder(model, DecoderOptions.Fast);

        using var events = ShotReader.Open(Path.Combine(folder, "dets.b8"), ShotFormat.B8, model.DetectorCount, 0);
        using var truth = ShotReader.Open(Path.Combine(folder, "obs.b8"), ShotFormat.B8, 0, model.ObservableCount);
        ShotBatch shots = events.ReadToEnd();
        var predictions = new ShotBatch(shots.ShotCount, model.ObservableCount);

        decoder.DecodeBatch(shots, predictions);
        int mistakes = predictions.CountDifferentShots(truth.ReadToEnd());

        Assert.InRange(mistakes, 1, shots.ShotCount / 20);
    }

    [Fact]
    public void LookIntoOneShot()
    {
        var model = DetectorErrorModel.Parse("""
            error(0.1) D0 L0
            error(0.1) D0 D1
            error(0.1) D1 D2
            error(0.1) D2
            """);
        DecodingResult result = new Decoder(model).DecodeDetailed([true, false, false]);

        Assert.Equal([0], result.Errors);
        Assert.Equal([true], result.Observables);
        Assert.Equal(
            (2.2, 4.4, DecodingStage.Propagation),
            (Math.Round(result.Weight, 1), Math.Round(result.Gap, 1), result.Stage));
    }

    [Fact]
    public void SampleChangeSettingsAndDiscard()
    {
        var model = DetectorErrorModel.Load(Path.Combine(folder, "model.dem"));
        ShotBatch events = new(2000, model.DetectorCount), truth = new(2000, model.ObservableCount);
        new ModelSampler(model, seed: 1).Sample(events, truth);

        var decoder = new Decoder(model, DecoderOptions.Accurate with { Iterations = 6 });
        var predictions = new ShotBatch(2000, model.ObservableCount);
        var gaps = new double[2000];
        decoder.DecodeBatch(events, predictions, gaps);
        int[] kept = [.. Enumerable.Range(0, 2000).Where(shot => gaps[shot] >= 3)];

        Assert.InRange(kept.Length, 1500, 1999);
        Assert.InRange(
            kept.Count(shot => predictions[shot, 0] != truth[shot, 0]), 0, predictions.CountDifferentShots(truth) / 2);
    }

    [Fact]
    public void DecodeOneShotAtATime()
    {
        var decoder = new Decoder(DetectorErrorModel.Parse("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1"));
        Span<bool> observables = stackalloc bool[1];
        decoder.Decode([true, false], observables);

        Assert.True(observables[0]);
    }

    [Fact]
    public void GiveEachShotItsOwnPriors()
    {
        var model = DetectorErrorModel.Parse("error(0.01) D0 L0\nerror(0.001) D0\nerror(0.01) D1");
        ShotBatch events = new(2, model.DetectorCount), predictions = new(2, model.ObservableCount);
        events[0, 0] = events[1, 0] = true;

        var details = new BatchDetails
        {
            PriorErrors = [1],
            Priors = new[] { 0.001, 0.5 },
            Weights = new double[2],
            Corrections = new ShotBatch(2, model.ErrorCount),
        };
        new Decoder(model).DecodeBatchDetailed(events, predictions, details);

        Assert.Equal([0b001, 0b010], details.Corrections.Bytes.ToArray());
        Assert.Equal([4.6, 0], details.Weights.ToArray().Select(weight => Math.Round(weight, 1)));
    }

    [Fact]
    public void DecodeInWindows()
    {
        var limits = new ModelLimits { KeepsLoopsRolled = true };
        var model = DetectorErrorModel.Load(Path.Combine(folder, "model.dem"), limits);
        var decoder = new Decoder(model, DecoderOptions.Fast with { Windows = new SlidingWindows(4, commit: 2) });

        StreamDecoder stream = decoder.OpenStream();
        while (!stream.IsFinished)
            stream.Push([.. stream.DetectorsOf(stream.RoundsTaken).Select(detector => detector % 50 == 1)]);
        bool[] prediction = [.. stream.Observables];

        Assert.Equal(6, stream.RoundsCommitted);
        Assert.Equal(decoder.Decode([.. Enumerable.Range(0, 120).Select(detector => detector % 50 == 1)]), prediction);
    }

    [Fact]
    public void TheWorkedExampleIsATie()
    {
        var result =
            new Decoder(DetectorErrorModel.Parse(Samples("decoder.md")[1])).DecodeDetailed([false, true, false]);
        Assert.Equal((4.4, 0), (Math.Round(result.Weight, 1), result.Gap));
    }

    private static string[] Samples(string page) =>
        [.. Fenced().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", page))).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("```[a-z]+\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fenced();
}

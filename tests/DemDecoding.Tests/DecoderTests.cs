namespace DemDecoding.Tests;

/// <summary>What the decoder promises its callers, apart from accuracy.</summary>
public class DecoderTests
{
    private static readonly Fixture Surface = new("surface-d5");

    public static TheoryData<string> Presets => ["fast", "accurate", "paper"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void AnswersDoNotDependOnThreadsBatchesOrVectorWidth(string preset)
    {
        var options = DecoderOptions.FromPreset(preset);
        var expected = Surface.Decode(new Decoder(Surface.Model, options), shots: 700, threads: 1);
        foreach (var (bits, batch, threads) in new[] { (512, 700, 3), (256, 37, 1), (128, 200, 2) })
        {
            var actual = Surface.Decode(new Decoder(Surface.Model, options, bits), shots: 700, batch, threads);
            Assert.Equal(0, actual.Predictions.CountDifferentShots(expected.Predictions));
            Assert.Equal(expected.Gaps, actual.Gaps);
        }

        var single = new Decoder(Surface.Model, options);
        for (int shot = 0; shot < 30; shot++)
        {
            bool[] events = [.. Enumerable.Range(0, Surface.Model.DetectorCount).Select(d => Surface.Events[shot, d])];
            Assert.Equal([expected.Predictions[shot, 0]], single.Decode(events));
        }
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void AskingForGapsOrCorrectionsChangesNoPrediction(string preset)
    {
        var decoder = new Decoder(Surface.Model, DecoderOptions.FromPreset(preset));
        ShotBatch events = Surface.Events.Slice(0, 3000), plain = new(3000, 1);
        decoder.DecodeBatch(events, plain);
        Assert.Equal(0, Surface.Decode(decoder, 3000).Predictions.CountDifferentShots(plain));
        Assert.Equal(Answers.Unpack(plain), Answers.Of(decoder, Answers.Unpack(events)).Predictions);
    }

    [Theory]
    [InlineData(0.006)]
    [InlineData(0.03)]
    public void ALongModelsShotsLeaveNoTraceOnLaterOnes(double prior)
    {
        var model = ListedModel.Repetition(distance: 5, rounds: 300, prior).Model;
        ShotBatch events = new(60, model.DetectorCount), together = new(60, 1), alone = new(60, 1);
        new ModelSampler(model, seed: 1).Sample(events, together);
        double[] gapsTogether = new double[60], gapsAlone = new double[60];

        new Decoder(model).DecodeBatch(events, together, gapsTogether);
        for (int shot = 0; shot < 60; shot++)
            new Decoder(model).DecodeBatch(events.Slice(shot, 1), alone.Slice(shot, 1), gapsAlone.AsMemory(shot, 1));

        Assert.Equal(0, together.CountDifferentShots(alone));
        Assert.Equal(gapsAlone, gapsTogether);
        Assert.Contains(gapsAlone, double.IsFinite);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void AllocatesNothingForEachShot(string preset)
    {
        var decoder = new Decoder(Surface.Model, DecoderOptions.FromPreset(preset));
        ShotBatch events = Surface.Events.Slice(0, 2000), predictions = new(2000, 1);
        long allocated = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            decoder.DecodeBatch(events, predictions, threads: 1);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(allocated, 0, events.ShotCount);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void ALoneShotAllocatesNothing(string preset)
    {
        var decoder = new Decoder(Surface.Model, DecoderOptions.FromPreset(preset));
        bool[][] shots = Answers.Unpack(Surface.Events.Slice(0, 100));
        bool[] predictions = new bool[100];
        long allocated = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int shot = 0; shot < shots.Length; shot++)
                decoder.Decode(shots[shot], predictions.AsSpan(shot, 1));
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
        Assert.Equal(Answers.Of(decoder, shots).Predictions.Select(prediction => prediction[0]), predictions);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void NamesTheFirstUnexplainedShotOrCountsThemAll(string preset)
    {
        var model = DetectorErrorModel.Parse("error(0.1) D0 D1\nerror(0.1) D1 D2\nerror(0.1) D3 L0\ndetector D4");
        ShotBatch events = new(1500, 5), predictions = new(1500, 1);
        events[1400, 4] = events[700, 0] = events[700, 3] = true;
        var options = DecoderOptions.FromPreset(preset);

        var strict = new Decoder(model, options);
        Assert.Equal(
            700,
            Assert.Throws<UnexplainedShotException>(() => strict.DecodeBatch(events, predictions, threads: 4)).Shot);
        Assert.Throws<UnexplainedShotException>(() => strict.Decode([true, false, false, false, false]));

        Assert.Equal(
            2,
            new Decoder(model, options with { AllowUnexplained = true }).DecodeBatch(events, predictions).Unexplained);
        Assert.True(predictions[700, 0]);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void DecodesAModelWithNothingLeftToChoose(string preset)
    {
        var decoder = new Decoder(DetectorErrorModel.Parse("error(1) D0 L0"), DecoderOptions.FromPreset(preset));
        Assert.Equal([0], decoder.DecodeDetailed([true]).Mechanisms);
        Assert.Throws<UnexplainedShotException>(() => decoder.Decode([false]));
    }

    [Fact]
    public void IgnoresThePaddingOfPackedShots()
    {
        var predictions = new ShotBatch(2, 1);
        new Decoder(DetectorErrorModel.Parse("error(0.1) D0 L0")).DecodeBatch(
            new ShotBatch(new byte[] { 0xFE, 0xFF }, 2, 1), predictions);
        Assert.Equal([0, 1], predictions.Bytes.ToArray());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void CanBeCancelledAndThenUsedAgain(int threads)
    {
        var decoder = new Decoder(Surface.Model, DecoderOptions.Accurate);
        var predictions = new ShotBatch(Surface.Events.ShotCount, 1);
        using var source = new CancellationTokenSource(millisecondsDelay: 20);
        Assert.Throws<OperationCanceledException>(DecodeForever);
        Assert.Equal(
            Surface.Decode(new Decoder(Surface.Model, DecoderOptions.Accurate), 100).Gaps,
            Surface.Decode(decoder, 100).Gaps);

        void DecodeForever()
        {
            while (true)
                decoder.DecodeBatch(Surface.Events, predictions, default, threads, source.Token);
        }
    }

    [Fact]
    public void RefusesBatchesOfTheWrongShape()
    {
        var decoder = new Decoder(Surface.Model);
        string Refusal(Action call) => Assert.Throws<ArgumentException>(call).Message;
        Assert.Contains("120 detectors, not 119", Refusal(() => decoder.DecodeBatch(new(4, 119), new(4, 1))));
        Assert.Contains("1 observables, not 2", Refusal(() => decoder.DecodeBatch(new(4, 120), new(4, 2))));
        Assert.Contains("4 shots, not 3", Refusal(() => decoder.DecodeBatch(new(4, 120), new(4, 1), new double[3])));
    }
}

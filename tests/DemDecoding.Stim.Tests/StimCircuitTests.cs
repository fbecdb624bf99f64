using System.Text;
using DemDecoding.Tests;

namespace DemDecoding.Stim.Tests;

public sealed class StimCircuitTests
{
    public StimCircuitTests() => Peers.RequireStim();

    [Theory]
    [InlineData(3, false, 219, 24)]
    [InlineData(5, false, 1677, 120)]
    [InlineData(7, false, 5471, 336)]
    [InlineData(9, false, 12705, 720)]
    [InlineData(3, true, 55, 16)]
    [InlineData(5, true, 301, 72)]
    [InlineData(7, true, 883, 192)]
    [InlineData(9, true, 1945, 400)]
    public void ModelsHaveThePapersSizes(int distance, bool basisOnly, int mechanisms, int detectors)
    {
        var model = StimCircuit.Generate(new(distance, 0.005) { BasisDetectorsOnly = basisOnly }).ToModel();
        Assert.Equal((mechanisms, detectors), (model.MechanismCount, model.DetectorCount));
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("surface_code:rotated_memory_x", 1, 4 * 2)]
    [InlineData("surface_code:unrotated_memory_z", 4, 6 * 5)]
    [InlineData("repetition_code:memory", 4, 2 * 5)]
    public void OtherMemoriesKeepTheChecksOfTheirBasisToo(string task, int rounds, int detectors)
    {
        var model = StimCircuit.Generate(new(3, 0.01) { Task = task, Rounds = rounds, BasisDetectorsOnly = true })
            .ToModel();
        Assert.Equal(detectors, model.DetectorCount);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void EachKindOfNoiseGoesToItsPlace()
    {
        var lines = StimCircuit.Generate(new(3, 0.1)
        {
            BeforeRoundDataDepolarization = 0.2,
            BeforeMeasureFlipProbability = 0.3,
            AfterResetFlipProbability = 0.4,
        }).Text.Split('\n').Select(line => line.Trim().Split(' ')[0]).ToList();

        Assert.Equal("DEPOLARIZE2(0.1)", lines[lines.IndexOf("CX") + 1]);
        Assert.Contains("DEPOLARIZE1(0.2)", lines);
        Assert.Equal("X_ERROR(0.3)", lines[lines.IndexOf("M") - 1]);
        Assert.Equal("X_ERROR(0.4)", lines[lines.IndexOf("R") + 1]);
    }

    [Fact]
    public void ShotsArePackedLowBitFirstAndFollowTheSeed()
    {
        using var folder = new ScratchFolder();
        string text = "X_ERROR(1) 0 9\r\nX_ERROR(0.25) 10\r\nM 0 1 2 3 4 5 6 7 8 9 10\r\n"
            + "OBSERVABLE_INCLUDE(1) rec[-1]\r\n"
            + string.Concat(Enumerable.Range(-11, 11).Select(record => $"DETECTOR rec[{record}]\r\n"));
        File.WriteAllText(folder["c.stim"], text, Encoding.Unicode);
        var circuit = StimCircuit.Load(folder["c.stim"]);
        var (events, flips) = Sample(ulong.MaxValue);

        var shots = Enumerable.Range(0, events.ShotCount);
        Assert.All(shots, shot => Assert.Equal([1, (byte)(flips[shot, 1] ? 6 : 2)], events[shot].ToArray()));
        Assert.InRange(shots.Count(shot => flips[shot, 1]), 420, 580);
        Assert.Equal(0, Sample(ulong.MaxValue).Events.CountDifferentShots(events));
        Assert.InRange(Sample(2).Events.CountDifferentShots(events), 650, 850);

        (ShotBatch Events, ShotBatch Flips) Sample(ulong seed)
        {
            (ShotBatch, ShotBatch) batches = (new(2001, 11), new(2001, 2));
            circuit.Sample(seed, batches.Item1, batches.Item2);
            return batches;
        }
    }

    [Theory]
    [InlineData("error(0.1) D0 L0", "is a detector error model")]
    [InlineData("H 0\nFROBNICATE 1", "FROBNICATE")]
    [InlineData("H 0\nM 0\nDETECTOR rec[-1]", "non-deterministic")]
    [InlineData("DETECTOR rec[-1]", "before the beginning")]
    [InlineData("REPEAT 100000000 {\nM 0\nDETECTOR rec[-1]\n}", "past the limits")]
    public void ABadCircuitIsNamedInOneLine(string text, string cause)
    {
        using var folder = new ScratchFolder();
        var error = Assert.Throws<InvalidInputException>(
            () => StimCircuit.Load(folder.Write("bad.stim", text)).ToModel());
        Assert.Contains("bad.stim", error.Message);
        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain('\n', error.Message);
    }
}

using DemDecoding.Tests;

namespace DemDecoding.Stim.Tests;

public sealed class MatchingDecoderTests
{
    public MatchingDecoderTests() => Peers.RequireStim();

    [Theory]
    [InlineData(false, "pymatching.b8")]
    [InlineData(true, "correlated.b8")]
    public void PredictsAsPyMatchingsOwnCommandDoesFromAnyThread(bool correlated, string expected)
    {
        const int Shots = 8192, Part = 1024;
        var events = new ShotBatch(File.ReadAllBytes(Fixture("dets.b8")), Shots, 120);
        var circuit = StimCircuit.Load(Fixture("circuit.stim"));
        MatchingDecoder[] decoders =
        [
            MatchingDecoder.ForModelFile(Fixture("model.dem"), correlated),
            MatchingDecoder.ForCircuit(circuit, correlated),
        ];
        foreach (var decoder in decoders)
        {
            var predictions = new ShotBatch(Shots, 1);
            Parallel.For(0, Shots / Part, part =>
                decoder.Decode(events.Slice(part * Part, Part), predictions.Slice(part * Part, Part), default));
            Assert.Equal(File.ReadAllBytes(Fixture(expected)), predictions.Bytes.ToArray());
        }

        static string Fixture(string name) => Repository.Fixture("surface-d5", name);
    }

    [Theory]
    [InlineData("error(0.1) D0 D1 D2", false)]
    [InlineData("repeat 2 {\nERROR[x](0.1) D5 ^ D0 L0 D1 L1 D2\n}", false)]
    [InlineData("error[D0 D1 D2](0.1) D0 D1 ^ D2 L0 # D3 D4 D5", true)]
    public void NeverRunsOnAModelThatWouldLoseHyperedges(string model, bool accepted)
    {
        using var folder = new ScratchFolder();
        var failure = Record.Exception(() => MatchingDecoder.ForModelFile(folder.Write("model.dem", model)));
        Assert.Equal(accepted, failure is null);
        Assert.True(accepted || failure!.Message.Contains("not decomposed"), failure?.Message);
    }

    /// <summary>Each model has a likeliest error that fires D0 and D1 and flips L0.</summary>
    [Theory]
    [InlineData("error(0.1) D0 D1 ^ L0")]
    [InlineData("repeat 2 {\nerror(0.1) L0 ^ D0 D1 ^ L1 ^ L1\n}")]
    [InlineData("error(0.1) D0 D1 ^ D2 D2 L0")]
    [InlineData("error(0.1) D0 ^ D1 ^ L0\nerror(0.2) D0")]
    public void APieceWithNoDetectorKeepsItsObservables(string model)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("m.dem", model + "\ndetector D2\nlogical_observable L1");
        foreach (bool correlated in new[] { false, true })
        {
            ShotBatch events = new(1, 3) { [0, 0] = true, [0, 1] = true }, predictions = new(1, 2);
            MatchingDecoder.ForModelFile(path, correlated).Decode(events, predictions, default);
            Assert.Equal([1], predictions.Bytes.ToArray());
        }
    }

    [Fact]
    public void AModelWithNoEquivalentInEdgesIsRefused()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("m.dem", "error(0.01) D0 D1\nerror(0.1) D0 D1 ^ L0");
        var error = Assert.Throws<InvalidInputException>(() => MatchingDecoder.ForModelFile(path));
        Assert.Contains("piece L0 with no detector", error.Message);
    }

    [Fact]
    public void PredictsMoreThan64ObservablesAndAllowsUnusedDetectors()
    {
        using var folder = new ScratchFolder();
        var decoder = MatchingDecoder.ForModelFile(
            folder.Write("m.dem", "error(0.1) D0 L70\ndetector D20\nlogical_observable L99"));
        ShotBatch events = new(2, 21) { [1, 0] = true }, predictions = new(2, 100);
        decoder.Decode(events, predictions, default);
        Assert.Equal(new ShotBatch(2, 100) { [1, 70] = true }.Bytes.ToArray(), predictions.Bytes.ToArray());
    }
}

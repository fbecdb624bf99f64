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

using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class CustomDecoderTests : ExperimentTests
{
    private const string Module = """
        import numpy, sinter
        print("chatter")

        class Answering(sinter.Decoder, sinter.CompiledDecoder):
            def __init__(self, answer):
                self.answer = answer
            def compile_decoder_for_dem(self, *, dem):
                return self
            def decode_shots_bit_packed(self, *, bit_packed_detection_event_data):
                return self.answer(bit_packed_detection_event_data)

        class ByFiles(sinter.Decoder):
            def decode_via_files(self, **files):
                sinter.BUILT_IN_DECODERS["pymatching"].decode_via_files(**files)

        calls = iter([0, 0])

        def decoders():
            return {
                "theirs": sinter.BUILT_IN_DECODERS["pymatching"],
                "by_files": ByFiles(),
                "picky": Answering(lambda shots: numpy.stack([0 * shots[:, 0], shots[:, 0] & 1], axis=1)),
                "flat": Answering(lambda shots: shots[:, 0]),
                "tiring": Answering(lambda shots: numpy.full((len(shots), 1), next(calls), "u1")),
            }
        """;

    public CustomDecoderTests()
    {
        Peers.RequireStim();
        Folder.Write("mine.py", Module);
    }

    [Fact]
    public void SintersOwnDecoderAgreesWithOurPyMatchingOnEveryShot()
    {
        var result = Json(Call("compare --distance 3 --p 0.01 --shots 1500 --json", "pymatching,theirs,by_files"));
        Assert.All(result["decoders"]!.AsArray(), row => Assert.InRange((long)row!["errors"]!, 50, 150));
        Assert.Equal([0, 0, 0], result["pairs"]!.AsArray()
            .Select(pair => (long)pair!["only_first_wrong"]! + (long)pair["only_second_wrong"]!));
    }

    [Fact]
    public void AnExtraByteDiscardsTheShot()
    {
        Folder.Write("m.dem", "error(0.25) D0 L0");
        var row = Json(Call("compare --dem m.dem --seed 1 --latency --json", "picky"))["decoders"]![0]!;
        Assert.Equal(0, (long)row["errors"]!);
        Assert.InRange((long)row["discards"]!, 2350, 2650);
    }

    [Fact]
    public void ADecoderThatFailsIsNamedAndTheOthersAreCompared()
    {
        var run = Call($"compare --dem '{Model}' --shots 3000 --json", "flat,demdec,tiring");
        Assert.Equal(1, run.Status);
        Assert.Matches(@"decoder flat failed.*uint8 of shape \(16,\)", run.Error);
        Assert.Matches(@"decoder tiring failed.*StopIteration.*mine\.py, line 24", run.Error);
        var row = Assert.Single(JsonNode.Parse(run.Output)!["decoders"]!.AsArray())!;
        Assert.Equal(("demdec", 3000), ((string)row["name"]!, (int)row["shots"]!));
    }

    [Fact]
    public void ASweepKeepsEveryCountWhenADecoderFails()
    {
        var run = Call($"sweep --dems '{Model}' --max_shots 5000 --threads 1", "demdec,tiring");
        Assert.Equal(1, run.Status);
        Assert.Contains("decoder tiring failed", run.Error);
        Assert.Equal([5000, 2048], Rows("stats.csv").Select(row => row.Shots));
    }

    [Theory]
    [InlineData("absent:decoders", 1, "No module named 'absent'")]
    [InlineData("os:getcwd", 1, "not a dict")]
    [InlineData("mine", 2, "module:function")]
    public void AFunctionThatGivesNoDecodersIsNamed(string function, int status, string cause) =>
        Shell($"\"$DEMDEC\" compare --dem '{Model}' --custom_decoders_module_function {function}")
            .Fails(status, function, cause);

    private Outcome Call(string call, string decoders) =>
        Shell($"\"$DEMDEC\" {call} --custom_decoders_module_function mine:decoders --decoders {decoders}");
}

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

    private const string Particular = """
        import ctypes, os, threading, numpy, sinter
        local = threading.local()
        local.imported = 1

        class Particular(sinter.Decoder, sinter.CompiledDecoder):
            def compile_decoder_for_dem(self, *, dem):
                local.zero = numpy.zeros((local.imported, 1), "u1")
                return self
            def decode_shots_bit_packed(self, *, bit_packed_detection_event_data):
                ctypes.CDLL(None).puts(b"native chatter")
                os.write(1, b"raw chatter")
                return local.zero.repeat(len(bit_packed_detection_event_data), axis=0)

        class ByFiles(sinter.Decoder):
            def decode_via_files(self, *, num_shots, obs_predictions_b8_out_path, **others):
                print("handed", num_shots)
                obs_predictions_b8_out_path.write_bytes(bytes(num_shots))

        def decoders():
            sampler = sinter.BUILT_IN_SAMPLERS["perfectionist"]
            return {"particular": Particular(), "by_files": ByFiles(), "sampler": sampler}
        """;

    /// <summary>Prints the settings of decoders that all differ, each in another kind of attribute.</summary>
    private const string Settings = """
        import functools, re, threading, numpy, stim, identities

        class Plain:
            def __init__(self, **values):
                vars(self).update(values)

        class Slotted:
            __slots__ = ("order",)
            def __init__(self, order):
                self.order = order

        for n in 7, 8:
            looped = Plain(order=n, lock=threading.Lock())
            looped.inner = Plain(outer=looped)
            for decoder in [
                Plain(order=n), Plain(_gap=n), Plain(_options={"beam": [n], "names": {"a", "b", "c"}}), Slotted(n),
                Plain(table=numpy.arange(5000) == 2000 + n), Plain(rule=(lambda k: lambda x: x + k)(n)), looped,
                Plain(make=functools.partial(int, base=n)), Plain(inner=Slotted(n)), type("Classy", (), {"order": n})(),
                stim.DetectorErrorModel(f"error(0.{n}) D0"), Plain(compiled=stim.DemTarget(f"D{n}")),
                Plain(pattern=re.compile(str(n))),
            ]:
                print(identities.settings_of(decoder))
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
        Assert.Contains("0 of 1 points are complete", run.Error);
        Assert.Equal([5000, 2048], Rows("stats.csv").Select(row => row.Shots));
    }

    [Fact]
    public void ADecoderKeepsItsThreadItsBatchesAndItsChatterToItself()
    {
        Folder.Write("mine.py", Particular);
        var run = Shell($"""
            "$DEMDEC" compare --dem '{Repository.Fixture("surface-d7", "model.dem")}' --shots 4096 --threads 3 --json \
                --custom_decoders_module_function mine:decoders
            """);
        Assert.Equal(3, Json(run)["decoders"]!.AsArray().Count);
        Assert.All(["native chatter", "raw chatter", "Left out sampler: it is a sinter.Sampler"], words =>
            Assert.Contains(words, run.Error));
        Assert.InRange(run.Error.Split("handed 1024").Length - 1, 4, 5);
        Call($"compare --dem '{Model}'", "sampler").Fails(1, "sinter.Sampler, which draws its own shots");
    }

    [Fact]
    public void SettingsTellDecodersApartAndAreTheSameInEveryRun()
    {
        Folder.Write("identities.py", Stim.Embedding.Resources.Identities);
        Folder.Write("settings.py", Settings);
        string[] Printed(int seed) => Shell($"PYTHONHASHSEED={seed} \"$DEMDEC_PYTHON\" settings.py").Succeeds()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

        string[] settings = Printed(1);
        Assert.Equal((26, "Plain order=7"), (settings.Distinct().Count(), settings[0]));
        Assert.Equal(settings, Printed(2));
    }

    [Fact]
    public void AnotherDecompositionStartsANewRowForThoseThatReadIt()
    {
        const string Edges = "error(0.1) D0 L0\nerror(0.1) D1\n";
        string[] models = ["error(0.1) D0 D1 L0", "error(0.1) D0 L0 ^ D1", "ERROR(0.10) D0 D1 L0 # the first again"];
        foreach (string model in models)
        {
            Folder.Write("m.dem", Edges + model);
            Call("sweep --dems m.dem --max_shots 100", "demdec,pymatching,theirs").Succeeds();
        }

        Assert.Equal(
            ["demdec", "pymatching", "pymatching", "theirs", "theirs"],
            Rows("stats.csv").Select(row => row.Decoder).Order());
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

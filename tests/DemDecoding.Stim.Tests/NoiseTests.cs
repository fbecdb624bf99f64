using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using DemDecoding.Stim.Circuits;
using DemDecoding.Tests;

namespace DemDecoding.Stim.Tests;

public class NoiseTests
{
    [Fact]
    public void Si1000FollowsItsRules() => Assert.Equal(
        """
        QUBIT_COORDS(0.5, -1) 9
        TICK
        RX 0
        Z_ERROR[reset](0.02) 0
        H[mine] 1
        DEPOLARIZE1[one_qubit_gate](0.001) 1
        DEPOLARIZE1[idle](0.001) 2
        DEPOLARIZE1[waiting](0.02) 1 2
        TICK
        CNOT 0 1
        DEPOLARIZE2[two_qubit_gate](0.01) 0 1
        CNOT 1 0 sweep[0] 2
        DEPOLARIZE2[two_qubit_gate](0.01) 1 0
        DEPOLARIZE1[idle](0.001) 2
        TICK
        DEPOLARIZE1[idle](0.001) 0 1 2
        TICK
        MR[measurement](0.05) !0
        X_ERROR[reset](0.02) 0
        MPP[kept](0.05) X1*Z2
        DEPOLARIZE1[after_measurement](0.01) 1 2
        CZ rec[-1] 1
        DETECTOR[a # b](1, 2) rec[-1]
        TICK
        OBSERVABLE_INCLUDE(0) rec[-2]

        """,
        Noisy("""
            QUBIT_COORDS(0.5, -1) 9
            TICK
            rx 0  # a comment
            H[mine] 1
            TICK
            CNOT 0 1 1 0 sweep[0] 2
            TICK
            TICK
            MR(0) !0
            MPP[kept] X1 * Z2
            CZ rec[-1] 1
            DETECTOR[a # b](1, 2) rec[-1]
            TICK
            OBSERVABLE_INCLUDE(0) rec[-2]
            """));

    [Theory]
    [InlineData("uniform", "reset 0.01,idle 0.01,measurement 0.01,after_measurement 0.01,idle 0.01")]
    [InlineData(
        "SI1000:idle=0:waiting=0.5x:reset=p",
        "reset 0.01,waiting 0.01,measurement 0.05,after_measurement 0.01,waiting 0.01")]
    [InlineData(
        "uniform:idle=0x:measurement=0.2:measurement=2x:reset=0.3p",
        "reset 0.003,measurement 0.4,after_measurement 0.01")]
    public void SourcesCanBeScaledOrReplaced(string noise, string channels) => Assert.Equal(
        channels,
        string.Join(',', Regex.Matches(Noisy("R 0\nTICK\nM 1", noise), @"\[(\w+)\]\((.*)\)")
            .Select(at => at.Result("$1 $2"))));

    [Fact]
    public void AChangedModelReadsBackFromItsName()
    {
        var noise = NoiseModel.Si1000.Scaled("idle", 2.5).Replaced("reset", 1e-7);
        Assert.Equal(noise.At(0.01), NoiseModel.Parse($"{noise}").At(0.01));
        Assert.Equal((0.0025, 1e-7), (noise.At(0.01)["idle"], noise.At(0.01)["reset"]));
    }

    [Fact]
    public void LoopsStayAndGiveWhatTheUnrolledCircuitDoes()
    {
        var random = new Random(1);
        string[] steps = ["TICK", "TICK", "H 0", "M 1", "R 2", "CX 0 2", "MR 0", "CX rec[-1] 3"];
        string Block(int depth) => string.Concat(Enumerable.Range(0, random.Next(1, 5)).Select(_ =>
            depth > 0 && random.Next(3) == 0
                ? $"REPEAT {random.Next(1, 4)} {{\n{Block(depth - 1)}}}\n"
                : steps[random.Next(steps.Length)] + "\n"));
        for (int trial = 0; trial < 300; trial++)
        {
            string circuit = Block(3) + "TICK\n" + Block(3), noisy = Noisy(circuit);
            Assert.Equal(Noisy(Unrolled(circuit)), Unrolled(noisy));
            Assert.InRange(Regex.Count(noisy, "REPEAT"), Regex.Count(circuit, "REPEAT"), int.MaxValue);
        }

        Assert.Contains("REPEAT 1000000000000 {", Noisy("M 0\nREPEAT 1000000000000 { TICK\nH 1\nTICK\nM 0\n}"));

        static string Unrolled(string text) => !text.Contains('{') ? text : Unrolled(Regex.Replace(
            text, @"REPEAT (\d+) \{\n([^{}]*)\}\n", loop => string.Concat(Enumerable.Repeat(
                loop.Groups[2].Value, int.Parse(loop.Groups[1].Value, CultureInfo.InvariantCulture)))));
    }

    [Theory]
    [InlineData("# note\n\nREPEAT 2 {\nTICK\nX_ERROR(0.1) 0\n}", "si1000", "c.stim, line 5: the circuit has noise")]
    [InlineData("TICK\nM(0.1) 0", "si1000", "line 2: the circuit has noise already")]
    [InlineData("H 0\nM 0", "si1000", "lines 1 to 2: the circuit has no TICK")]
    [InlineData("TICK\n\nSPP X0*X1", "si1000", "line 3: there is no rule for the noise of SPP")]
    [InlineData("TICK", "si100", "no noise model 'si100'")]
    [InlineData("TICK", "si1000:gate=2x", "one of one_qubit_gate, two_qubit_gate")]
    [InlineData("TICK", "si1000:idle=", "'idle=' needs a probability")]
    [InlineData("TICK", "si1000:idle=-1x", "'idle=-1x' needs a probability")]
    [InlineData("TICK", "si1000:idle=80p", "'idle' a strength of 0.8. The most is 0.75")]
    public void RefusalsNameThePlaceAndTheCause(string circuit, string noise, string words) =>
        Assert.Contains(words, Assert.Throws<InvalidInputException>(() => Noisy(circuit, noise)).Message);

    [Fact]
    public void EveryGateOfStimsIsSortedAsStimDescribesIt()
    {
        const string Script = """
            import stim
            for gate in stim.gate_data().values():
                kind = ("MeasurementAndReset" if gate.is_reset and gate.produces_measurements
                    else "Reset" if gate.is_reset
                    else "Measurement" if gate.produces_measurements and gate.name[0] == "M" and gate.name != "MPAD"
                    else "Noise" if gate.is_noisy_gate
                    else "OneQubit" if gate.is_unitary and gate.is_single_qubit_gate
                    else "TwoQubit" if gate.is_unitary and gate.is_two_qubit_gate
                    else "Other" if gate.is_unitary else "Annotation")
                for name in gate.aliases:
                    print(name, kind, gate.is_two_qubit_gate)
            """;
        using var python =
            Process.Start(new ProcessStartInfo(Peers.RequireStim(), ["-c", Script]) { RedirectStandardOutput = true })!;
        string[] lines = python.StandardOutput.ReadToEnd().Trim().Split('\n', StringSplitOptions.TrimEntries);
        Assert.InRange(lines.Length, 90, 200);
        Assert.Equal(
            lines,
            lines.Select(line => line.Split()[0])
                .Select(name => $"{name} {Gates.KindOf(name)} {Gates.TargetsPerUse(name) == 2}"));
    }

    [Fact]
    public void EachChannelBelongsToTheNearestGateOnItsQubits() => Assert.Equal(
        ["idle 0", "idle 2", "CX 0 1", "M 1", "M 1", "CX 0", "idle 1", "idle 0"],
        new NoiseSites("""
            DEPOLARIZE1(0.1) 0 2
            CX 0 1
            DEPOLARIZE2(0.1) 0 1
            X_ERROR(0.1) 1
            M(0.1) 1
            X_ERROR(0.1) 0
            TICK
            CZ rec[-1] 1
            X_ERROR(0.1) 1
            H 0
            DEPOLARIZE1[waiting](0.1) 0
            """).All.Select(site => $"{site.Gate} {string.Join(' ', site.Qubits)}"));

    private static string Noisy(string circuit, string noise = "si1000") =>
        NoiseWriter.Apply(circuit, "c.stim", NoiseModel.Parse(noise), 0.01);
}

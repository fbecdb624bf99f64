using System.Text.RegularExpressions;
using DemDecoding.Experiments;
using DemDecoding.Tests;

namespace DemDecoding.Stim.Tests;

public class ManualTests
{
    [Fact]
    public void TheSampleRuns()
    {
        Peers.RequireStim();
        using var folder = new ScratchFolder();
        string path = folder["stats.csv"];

        var points =
            from d in new[] { 3, 5 }
            from p in new[] { 0.004, 0.012 }
            let circuit = StimCircuit.Generate(new CircuitOptions(d, p))
            select new SweepPoint(
                circuit,
                new() { ["d"] = d, ["p"] = p },
                [new ModelDecoder(circuit.ToModel()), MatchingDecoder.ForCircuit(circuit)]);

        var rates = Experiment.Sweep(points, path, new SweepOptions { MaxShots = 5000, Seed = 1 });
        var thresholds = Experiment.Thresholds([path]);
        Experiment.Plot([path], Path.ChangeExtension(path, "svg"));

        Assert.Equal(8 * 5000, rates["shots"].Cast<long>().Sum());
        Assert.Equal(["demdec", "pymatching"], thresholds["name"].Cast<string>());
        Assert.Equal(["stats.csv", "stats.svg"], folder.Names);
    }

    [Fact]
    public void ADevicesShotsAreCompared()
    {
        Peers.RequireStim();
        using var scratch = new ScratchFolder();
        string folder = scratch.Root;
        scratch.Write("circuit.stim", "X_ERROR(0.01) 0 1 2\nCX sweep[0] 0\nM 0 1 2\n"
            + "DETECTOR rec[-3] rec[-2]\nDETECTOR rec[-2] rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-3]");

        // One flipped qubit is corrected and two are not, and a sweep bit hides the first qubit's outcome.
        scratch.Write("measurements.b8", [0b000, 0b001, 0b011, 0b010, 0b001]);
        scratch.Write("sweep.b8", [0, 0, 0, 1, 1]);

        var circuit = StimCircuit.Load(Path.Combine(folder, "circuit.stim"));
        var shots = circuit.ReadMeasurements(Path.Combine(folder, "measurements.b8"), Path.Combine(folder, "sweep.b8"));
        var point = new SweepPoint(circuit, new() { ["d"] = 3 }, [new ModelDecoder(circuit.ToModel())])
        {
            MeasuresLatency = true,
        };
        var (decoders, pairs) = Experiment.CompareRecorded(point, shots);

        Assert.Equal([0b00, 0b01, 0b10, 0b10, 0b00], shots.DetectionEvents.Bytes.ToArray());
        Assert.Equal((2L, 0L), (decoders["errors"][0], pairs.Rows.Count));
        Assert.True((double)decoders["latency_p99"][0] > 0);
    }

    [Fact]
    public void ACircuitIsEstimatedWithAWarningOfItsExclusiveErrors()
    {
        Peers.RequireStim();
        var circuit = StimCircuit.Parse("PAULI_CHANNEL_1(0.001, 0, 0) 0 1 2\nM 0 1 2\n"
            + "DETECTOR rec[-3] rec[-2]\nDETECTOR rec[-2] rec[-1]\nOBSERVABLE_INCLUDE(0) rec[-3]");
        List<string> warnings = [];
        var options = new EstimateOptions { MaxShots = 100_000, Seed = 1, Warn = warnings.Add };
        var rates = Experiment.Estimate(new SweepPoint(circuit, [], [new ModelDecoder(circuit.ToModel())]), options);

        Assert.InRange((double)rates["rate"][0], 2.4e-6, 3.6e-6);
        Assert.Contains("errors that exclude each other", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("docs/experiments.md", "StimCircuit.Generate")]
    [InlineData("docs/csharp.md", "StimCircuit.Load")]
    public void TheSampleIsTheOneInTheManual(string page, string call)
    {
        var samples = Read(page).Split("```csharp").Skip(1).Select(piece => piece.Split("```")[0]);
        Assert.Contains(samples.First(sample => sample.Contains(call)), Read("tests/DemDecoding.Stim.Tests/ManualTests.cs"));

        static string Read(string name) =>
            Regex.Replace(File.ReadAllText(Path.Join(Repository.Root, name)), @"\s+", " ");
    }
}

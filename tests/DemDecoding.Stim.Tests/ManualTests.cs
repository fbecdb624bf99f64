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
    public void TheSampleIsTheOneInTheManual()
    {
        string sample = Read("docs/experiments.md").Split("```csharp")[1].Split("```")[0];
        Assert.Contains(sample, Read("tests/DemDecoding.Stim.Tests/ManualTests.cs"));

        static string Read(string name) =>
            Regex.Replace(File.ReadAllText(Path.Join(Repository.Root, name)), @"\s+", " ");
    }
}

using System.Text.RegularExpressions;
using DemDecoding.Experiments;
using DemDecoding.Stim.Embedding;
using DemDecoding.Tests;

namespace DemDecoding.Stim.Tests;

public class CircuitAnalysisTests
{
    public CircuitAnalysisTests() => Peers.RequireStim();

    [Theory]
    [InlineData("repetition_code:memory", 9)]
    [InlineData("surface_code:rotated_memory_x", 4)]
    [InlineData("surface_code:unrotated_memory_z", 5)]
    public void TheDistanceIsStimsOnGraphlikeModels(string task, int distance)
    {
        var circuit = StimCircuit.Generate(new(distance, 0.001) { Task = task });
        int stims = circuit.Bridge.Run("", module =>
        {
            using var errors = Bridge.Invoke(Bridge.Invoke(module, "parse", circuit.Text), "shortest_graphlike_error");
            return (int)errors.Length();
        });
        Assert.Equal($"{stims} (exact)", $"{circuit.FindDistance()}");
    }

    [Fact]
    public void TheWitnessPutIntoTheCircuitFlipsItsObservableAlone()
    {
        // The order of this circuit's gates leaves it three of its code's five.
        var plain = StimCircuit.Generate(new(5, 0) { Task = "color_code:memory_xyz", Rounds = 2 });
        var found = plain.WithNoise(NoiseModel.Parse("uniform:reset=0:measurement=0"), 0.001).FindDistance();
        Assert.Equal(3, found.Distance);

        // A gate's fault may go to the end of its layer, since no qubit has two gates in one.
        string flat = plain.Bridge.Run(
            "", module => $"{Bridge.Invoke(Bridge.Invoke(module, "parse", plain.Text), "flattened")}");
        string[] layers = flat.Split("TICK");
        foreach (var place in found.Witness.Select(fault => fault.Place!))
        {
            Assert.True(place.Gate == "idle" || Regex.IsMatch(
                layers[place.Tick], $@"{place.Gate}.* {string.Join(' ', place.Qubits)}\b"));
            layers[place.Tick] += $"\nE(1) {place.Effect.Replace('*', ' ')}\n";
        }

        ShotBatch events = new(1, plain.DetectorCount), flips = new(1, 1);
        StimCircuit.Parse(string.Join("TICK", layers)).Sample(1, events, flips);
        Assert.Equal((false, true), (events[0].ContainsAnyExcept((byte)0), flips[0, 0]));
    }

    [Fact]
    public void ABudgetAgreesWithFiniteDifferencesOfStimsOwnShots()
    {
        const int Shots = 200_000;
        const double P = 0.003, Factor = 1.3;
        var plain = StimCircuit.Generate(new(3, 0));
        var circuit = plain.WithNoise(NoiseModel.Si1000, P);
        var decoder = MatchingDecoder.ForCircuit(circuit);
        var budget = circuit.Budget(decoder, new() { Shots = Shots, Seed = 1 });
        foreach (var source in budget.Sources.Rows.Take(2))
        {
            double more = Errors((string)source[0], Factor), fewer = Errors((string)source[0], 1 / Factor);
            double error = Math.Sqrt(1 / more + 1 / fewer) / (2 * Math.Log(Factor));
            Assert.Equal(Math.Log(more / fewer) / (2 * Math.Log(Factor)), (double)source[1], 3.5 * error);
        }

        long Errors(string source, double factor) => (long)Experiment.Compare(
            new(plain.WithNoise(NoiseModel.Si1000.Scaled(source, factor), P), [], [decoder]), Shots, 2)
            .Decoders["errors"][0];
    }

    [Fact]
    public void EveryGroupingSharesOutTheSameSlopeAndFindsABadQubit()
    {
        string text = StimCircuit.Generate(new(3, 0.001)).Text;
        var circuit = StimCircuit.Parse(
            Regex.Replace(text, "^M ", "X_ERROR[bad](0.05) 10\nM ", RegexOptions.Multiline));
        var budgets = Enum.GetValues<BudgetGrouping>()
            .Select(by => circuit.Budget(options: new() { By = by, Shots = 30_000, Seed = 1, Threads = 1 })).ToList();
        Assert.All(budgets, budget => Assert.Equal(budgets[0].Slope.Best, budget.Slope.Best, 1e-9));
        Assert.Equal(
            ["DEPOLARIZE1", "DEPOLARIZE2", "X_ERROR", "bad"],
            budgets[0].Sources["name"].Cast<string>().Order(StringComparer.Ordinal));
        Assert.Equal(
            ["CX", "H", "M", "MR", "R", "idle"],
            budgets[1].Sources["name"].Cast<string>().Order(StringComparer.Ordinal));
        Assert.Equal((17, "10"), (budgets[2].Sources.Rows.Count, (string)budgets[2].Sources["name"][0]));
    }

    [Fact]
    public void ASweepCountsACircuitsQubits()
    {
        using var folder = new ScratchFolder();
        var circuit = StimCircuit.Generate(new(3, 0.01));
        var rows = Experiment.Sweep(
            [new(circuit, [], [new ModelDecoder(circuit.ToModel())])], folder["stats.csv"], new() { MaxShots = 100 });
        Assert.Contains("\"qubits\":17", (string)rows["json_metadata"][0]);
    }
}

using System.CommandLine;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary><c>demdec generate</c>.</summary>
internal sealed class GenerateCommand : Subcommand
{
    private const long DefaultShots = 1000;

    private readonly GeneratedCircuits circuits = new(new RoundsFlag());
    private readonly LimitsFlag limits;
    private readonly Option<string> distance, errorRate, shots, seed, folder, python;

    public GenerateCommand()
        : base("generate", "Has Stim write a circuit, its model and shots.")
    {
        distance = With(Flags.Number("--distance", "The code distance.", required: true));
        errorRate = With(Flags.Number("--p", "The physical error rate."));
        foreach (var option in circuits.Options.Prepend(circuits.Selector))
            With(option);
        shots = With(Flags.Number("--shots", $"The number of shots; {DefaultShots} by default."));
        seed = With(ExperimentFlags.Seed());
        folder = With(
            FileOption.Output("--out", "The folder for circuit.stim, model.dem, dets.b8 and obs.b8.", required: true));
        folder.HelpName = "folder";
        python = With(ExperimentFlags.Python());
        limits = new LimitsFlag(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        int[] distances = [arguments.GetNumber(distance, 2, int.MaxValue)!.Value];
        double[] rates = arguments.GetNumber(errorRate, 0.0, 1.0) is { } rate ? [rate] : [];
        if (circuits.Read(new PointRequest(arguments, distances, rates, [])) is not [var (options, _)])
            throw new UsageException("generate writes one circuit, so --rounds takes one value.");
        long count = arguments.GetNumber(shots, 0, long.MaxValue) ?? DefaultShots;
        ulong start = arguments.GetSeed(seed) ?? ShotSequence.FreshSeed();

        var circuit = StimCircuit.Generate(options, arguments.GetValue(python));
        circuit.RequireWithin(limits.Read(arguments));
        string model = Model(circuit, terminal);
        string path = Directory.CreateDirectory(arguments.GetRequiredValue(folder)).FullName;
        using var outputs = new Outputs(terminal);
        outputs.Text(Path.Join(path, "circuit.stim")).Write(circuit.Text);
        outputs.Text(Path.Join(path, "model.dem")).Write(model);
        var events = outputs.Shots(Path.Join(path, "dets.b8"), ShotFormat.B8, circuit.DetectorCount, 0);
        var flips = outputs.Shots(Path.Join(path, "obs.b8"), ShotFormat.B8, 0, circuit.ObservableCount);
        using var bar = terminal.StartProgress("Sampling");
        foreach (var block in new ShotSequence(circuit, start).Take(count))
        {
            events.Write(block.DetectionEvents);
            flips.Write(block.Observables);
            bar.Report((double)block.Start / count);
        }

        outputs.Commit();
    }

    /// <summary>Decomposed where it can be, so that matching decoders can read it too.</summary>
    private static string Model(StimCircuit circuit, Terminal terminal)
    {
        try
        {
            return circuit.ModelText(decompose: true);
        }
        catch (InvalidInputException)
        {
            string whole = circuit.ModelText(decompose: false);
            terminal.Warn("Stim cannot decompose this model into edges, so model.dem is not for matching decoders.");
            return whole;
        }
    }
}

using System.CommandLine;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary><c>demdec generate</c>.</summary>
internal sealed class GenerateCommand : Subcommand
{
    private const long DefaultShots = 1000;

    private static readonly string[] Names = ["circuit.stim", "model.dem", "dets.b8", "obs.b8"];

    private readonly SourceFlags sources;
    private readonly Option<string> shots, seed, folder;

    public GenerateCommand()
        : base("generate", "Writes a noisy circuit, its model and shots: Stim's own, yours, or a code's.")
    {
        sources = new SourceFlags(this, several: false, source => source is ICircuitPoints);
        Topic = "Results";
        shots = With(Flags.Number("--shots", $"The number of shots; {DefaultShots} by default."));
        seed = With(ExperimentFlags.Seed());
        folder = With(FileOption.Output("--out", $"The folder for {string.Join(", ", Names)}.", required: true));
        folder.HelpName = "folder";
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        long count = arguments.GetNumber(shots, 0, long.MaxValue) ?? DefaultShots;
        ulong start = arguments.GetSeed(seed) ?? ShotSequence.FreshSeed();
        string[] paths = Array.ConvertAll(Names, name => Path.Join(arguments.GetRequiredValue(folder), name));
        foreach (string input in sources.Paths(arguments))
            Array.ForEach(paths, path => FileOption.RefuseClash("--circuit", input, folder.Name, path));

        var (circuit, summary) = ReadCircuit(arguments, terminal);
        string model = Model(circuit, terminal);
        Directory.CreateDirectory(arguments.GetRequiredValue(folder));
        using var outputs = new Outputs(terminal);
        outputs.Text(paths[0]).Write(circuit.Text);
        outputs.Text(paths[1]).Write(model);
        var events = outputs.Shots(paths[2], ShotFormat.B8, circuit.DetectorCount, 0);
        var flips = outputs.Shots(paths[3], ShotFormat.B8, 0, circuit.ObservableCount);
        using (var bar = terminal.StartProgress("Sampling"))
        {
            foreach (var block in new ShotSequence(circuit, start).Take(count))
            {
                events.Write(block.DetectionEvents);
                flips.Write(block.Observables);
                bar.Report((double)block.Start / count);
            }
        }

        outputs.Commit();
        if (summary is not null)
            terminal.Print(summary);
    }

    private (StimCircuit Circuit, string? Summary) ReadCircuit(ParseResult arguments, Terminal terminal)
    {
        var request = sources.Request(arguments, terminal) with { Note = _ => { } };
        using var bar = terminal.StartProgress("Building");
        if (((ICircuitPoints)sources.Chosen(arguments)).Circuits(request).Take(2).ToList() is not [var only])
            throw new UsageException("generate writes one circuit, so --rounds and the other flags take one value.");
        only.Circuit.RequireWithin(request.Limits);
        return (only.Circuit, only.Summary);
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

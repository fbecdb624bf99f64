using System.CommandLine;
using DemDecoding.Codes;
using DemDecoding.Stim;
using DemDecoding.Stim.Circuits;

namespace DemDecoding.Cli;

/// <summary>The jobs that only the <see cref="Caller"/> can ask for. No help lists them, so they may change.</summary>
internal static class PackageCommands
{
    public static Subcommand? Named(string name) => !Caller.IsPresent ? null : name switch
    {
        "add_noise" => new AddNoise(),
        "memory_circuit" => new Memory(),
        _ => null,
    };

    /// <summary>Prints a circuit under a noise model. Unlike <c>generate</c>, it needs no model of it.</summary>
    private sealed class AddNoise : Subcommand
    {
        private readonly Option<string> circuit, noise, p;

        public AddNoise()
            : base("add_noise", "")
        {
            circuit = With(FileOption.Input("--circuit", ""));
            noise = With(new Option<string>("--noise") { Required = true });
            p = With(Flags.Number("--p", "", required: true));
        }

        public override void Run(ParseResult arguments, Terminal terminal)
        {
            string path = arguments.GetRequiredValue(circuit);
            var model = NoiseModel.Parse(arguments.GetRequiredValue(noise));
            double rate = arguments.GetNumber(p, 0.0, 1)!.Value;
            terminal.Print(NoiseWriter.Apply(StimCircuit.ReadForStim(path), path, model, rate));
        }
    }

    /// <summary>Prints a code's memory circuit, with no noise.</summary>
    private sealed class Memory : OneCodeCommand
    {
        private readonly Option<string> rounds, basis, seed, work;

        public Memory()
            : base("memory_circuit", "")
        {
            rounds = With(Flags.Number("--rounds", "", required: true));
            basis = With(Flags.Choice("--basis", "", ["z", "x"], "z"));
            seed = With(Flags.Number("--search_seed", ""));
            work = With(Flags.Number("--search_work", ""));
        }

        public override void Run(ParseResult arguments, Terminal terminal)
        {
            int count = arguments.GetNumber(rounds, 1, int.MaxValue)!.Value;
            var kept = Enum.Parse<MemoryBasis>(arguments.GetRequiredValue(basis), ignoreCase: true);
            var options = new ScheduleOptions
            {
                Seed = arguments.GetSeed(seed) ?? 0,
                Work = arguments.GetNumber(work, 1, long.MaxValue) ?? ScheduleOptions.DefaultWork,
            };
            using var bar = terminal.StartProgress("Ordering the gates");
            var memory = SyndromeSchedule.Search(LoadCode(arguments, terminal), options).Memory(count, kept);
            foreach (string warning in memory.Warnings)
                terminal.Warn(warning);
            terminal.Print(memory.Text);
        }
    }
}

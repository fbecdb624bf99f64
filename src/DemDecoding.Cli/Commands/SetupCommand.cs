using System.CommandLine;
using DemDecoding.Stim.Embedding;

namespace DemDecoding.Cli;

/// <summary><c>demdec setup</c>.</summary>
internal sealed class SetupCommand : Subcommand
{
    private readonly Option<string> folder, python;

    public SetupCommand()
        : base("setup", "Makes a Python environment with Stim, PyMatching and sinter.")
    {
        folder = With(
            FileOption.Output("--dir", "Where to make it; by default, a folder of yours where demdec finds it."));
        folder.HelpName = "folder";
        python = With(ExperimentFlags.Text("--python", "path", "The Python to make it from."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string place = Path.GetFullPath(arguments.GetValue(folder) ?? InterpreterSearch.DefaultEnvironment);
        string program = EnvironmentSetup.Run(arguments.GetValue(python), place, terminal.Note);
        var bridge = Bridge.Start(program);
        terminal.Note($"Stim {bridge.VersionOf("stim")} and PyMatching {bridge.VersionOf("pymatching")} are ready.");
        if (place != InterpreterSearch.DefaultEnvironment
            || Environment.GetEnvironmentVariable(InterpreterSearch.Variable) is { Length: > 0 })
        {
            terminal.Note($"To use them, set {InterpreterSearch.Variable} to this path, or give it as --python:");
        }

        terminal.Print(program);
    }
}

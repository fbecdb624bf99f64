using System.CommandLine;
using System.Runtime.InteropServices;
using DemDecoding.Stim;
using DemDecoding.Stim.Embedding;

namespace DemDecoding.Cli;

/// <summary><c>demdec doctor</c>.</summary>
internal sealed class DoctorCommand : Subcommand
{
    private readonly Option<string> python;

    public DoctorCommand()
        : base("doctor", "Reports the machine, the Python and the packages that were found.") =>
        python = With(ExperimentFlags.Python());

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        // Starting Python may start the program again, so nothing is printed until that is past.
        List<string> lines = [];
        Show("demdec", typeof(Decoder).Assembly.GetName().Version!.ToString(3));
        Show("runtime", $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}");
        Show("cores", $"{Environment.ProcessorCount}");
        Show("vector width", $"{Decoder.VectorBits} bits");
        try
        {
            var interpreter = InterpreterSearch.ForUse(arguments.GetValue(python));
            Show("python", $"{interpreter.Version}, {interpreter.Executable} (from {interpreter.Origin})");
            Show("library", interpreter.Library ?? "none");
            var bridge = Bridge.Start(arguments.GetValue(python));
            if (interpreter.CppLibrary is not null)
                Show("C++ library", CppRuntime.Loaded ?? "none");
            foreach (string package in (ReadOnlySpan<string>)["stim", "pymatching"])
            {
                string version = bridge.VersionOf(package);
                string pin = Resources.Pins.Select(line => line.Split("==")).First(parts => parts[0] == package)[1];
                Show(package, version == pin ? version : $"{version} (demdec is tested with {pin})");
            }
        }
        catch (PythonUnavailableException)
        {
            terminal.Note(
                "Decoding, sampling and sweeping .dem files work without Python. Circuits and PyMatching do not:");
            throw;
        }
        finally
        {
            lines.ForEach(terminal.Print);
        }

        void Show(string name, string value) => lines.Add($"{name,-14}{TextTable.Printable(value)}");
    }
}

using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary><c>demdec code</c>.</summary>
internal sealed class CodeCommand : OneCodeCommand
{
    private readonly Option<bool> asJson;
    private readonly FileOption folder, modelOutput;
    private readonly Option<string> errorRate;
    private readonly NoiseFlags noiseFlags = new();
    private readonly MemoryFlags memoryFlags = new(new RoundsFlag());

    public CodeCommand()
        : base("code", "Prints a stabilizer code's checks and logical operators, or exports them.")
    {
        asJson = With(Flags.Switch("--json", "Print JSON."));
        folder =
            With(FileOption.Output("--out", "Write checks.txt, logicals.txt and, if CSS, Hx.mtx and Hz.mtx here."));
        folder.HelpName = "folder";
        Topic = "Its model under phenomenological noise";
        modelOutput = With(FileOption.Output("--dem_out", "Write the detector error model here."));
        errorRate = With(Flags.Number("--p", "For --dem_out: the probability of an error on a qubit in a round."));
        Array.ForEach([.. noiseFlags.All, .. memoryFlags.All], option => With(option));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var code = LoadCode(arguments, terminal);
        string? target = arguments.GetValue(folder), modelPath = arguments.GetValue(modelOutput);
        if (modelPath is not null)
            WriteModel(code, modelPath, arguments, terminal);
        else if (Array.Find([errorRate, .. noiseFlags.All, .. memoryFlags.All], arguments.IsGiven) is { } stray)
            throw new UsageException($"{stray.Name} needs {modelOutput.Name}.");
        if (target is not null)
            Export(code, target, arguments, terminal);
        bool exports = (target ?? modelPath) is not null;
        terminal.Print(arguments.GetValue(asJson) ? ToJson(code) : exports ? code.ToString() : ToText(code));
    }

    /// <summary>Text that --checks reads back, since all but the checks is a comment.</summary>
    private static string ToText(StabilizerCode code) => string.Join('\n', [
        $"# {code} with {code.CheckCount} checks",
        .. code.Checks,
        .. code.LogicalX.Select((letters, index) => $"# logical X{index}: {letters}"),
        .. code.LogicalZ.Select((letters, index) => $"# logical Z{index}: {letters}")]);

    private static string ToJson(StabilizerCode code) => Json.Object(json =>
    {
        json.WriteNumber("n", code.QubitCount);
        json.WriteNumber("k", code.LogicalQubitCount);
        if (code.Distance is { } distance)
            json.WriteNumber("d", distance);
        else
            json.WriteNull("d");
        WriteArray("checks", code.Checks);
        WriteArray("logical_x", code.LogicalX);
        WriteArray("logical_z", code.LogicalZ);

        void WriteArray(string name, IEnumerable<string> operators)
        {
            json.WriteStartArray(name);
            foreach (string letters in operators)
                json.WriteStringValue(letters);
            json.WriteEndArray();
        }
    });

    private void WriteModel(StabilizerCode code, string path, ParseResult arguments, Terminal terminal)
    {
        double? p = arguments.GetNumber(errorRate, 0.0, 1);
        var noise = noiseFlags.At(arguments, noiseFlags.Load(arguments), code, p);
        if (memoryFlags.Read(arguments, code, noise, p ?? noise.ErrorRate, terminal.Warn) is not [var (memory, _)])
            throw new UsageException($"{modelOutput.Name} holds one model, so give one number of rounds.");
        using var outputs = new Outputs(terminal);
        outputs.Text(path).Write(memory.Text);
        outputs.Commit();
    }

    private void Export(StabilizerCode code, string target, ParseResult arguments, Terminal terminal)
    {
        if (File.Exists(target))
            throw new IOException($"Cannot write into {target}: it is a file, not a folder.");
        Directory.CreateDirectory(target);

        using var outputs = new Outputs(terminal);
        WriteLines("checks.txt", code.Checks);
        WriteLines("logicals.txt", [.. code.LogicalX, .. code.LogicalZ]);
        if (code.ToCss() is var (x, z))
        {
            MatricesCommand.WriteMatrix(Begin("Hx.mtx"), x);
            MatricesCommand.WriteMatrix(Begin("Hz.mtx"), z);
        }

        outputs.Commit();

        void WriteLines(string name, IEnumerable<string> lines) =>
            Begin(name).Write(string.Concat(lines.Select(line => line + '\n')));

        TextWriter Begin(string name)
        {
            string path = Path.Join(target, name);
            foreach (var input in CodeFlags.Details.OfType<FileOption>())
            {
                if (arguments.GetValue(input) is { } inputPath)
                    FileOption.RefuseClash(input.Name, inputPath, folder.Name, path);
            }

            return outputs.Text(path);
        }
    }
}

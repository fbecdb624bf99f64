using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary><c>demdec code</c>.</summary>
internal sealed class CodeCommand : OneCodeCommand
{
    private readonly Option<bool> asJson;
    private readonly FileOption folder;

    public CodeCommand()
        : base("code", "Prints a stabilizer code's checks and logical operators, or exports them.")
    {
        asJson = With(Flags.Switch("--json", "Print JSON."));
        folder =
            With(FileOption.Output("--out", "Write checks.txt, logicals.txt and, if CSS, Hx.mtx and Hz.mtx here."));
        folder.HelpName = "folder";
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var code = LoadCode(arguments);
        string? target = arguments.GetValue(folder);
        if (target is not null)
            Export(code, target, arguments, terminal);
        terminal.Print(arguments.GetValue(asJson) ? ToJson(code) : target is null ? ToText(code) : code.ToString());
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

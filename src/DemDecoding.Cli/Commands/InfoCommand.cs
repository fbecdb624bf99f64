using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary><c>demdec info</c>.</summary>
internal sealed class InfoCommand : Subcommand
{
    private readonly ModelFlags modelFlags;
    private readonly Option<bool> asJson;

    public InfoCommand()
        : base("info", "Prints the size of a model after merging, and any warnings.")
    {
        modelFlags = new ModelFlags(this);
        asJson = With(Flags.Switch("--json", "Print JSON."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var model = modelFlags.LoadQuietly(arguments);
        Size[] sizes =
        [
            new("detectors", model.DetectorCount),
            new("observables", model.ObservableCount),
            new("mechanisms", model.MechanismCount),
            new("nonzeros", model.CheckMatrix.NonzeroCount),
        ];
        terminal.Print(arguments.GetValue(asJson) ? ToJson(sizes, model.Warnings) : ToText(sizes, model.Warnings));
    }

    private static string ToText(Size[] sizes, IEnumerable<string> warnings) => string.Join(
        '\n', sizes.Select(size => $"{size.Name}: {size.Value}").Concat(warnings.Select(text => $"warning: {text}")));

    private static string ToJson(Size[] sizes, IEnumerable<string> warnings) => Json.Object(json =>
    {
        foreach (var size in sizes)
            json.WriteNumber(size.Name, size.Value);
        json.WriteStartArray("warnings");
        foreach (string warning in warnings)
            json.WriteStringValue(warning);
        json.WriteEndArray();
    });

    private sealed record Size(string Name, int Value);
}

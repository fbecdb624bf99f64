using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Rates;

namespace DemDecoding.Cli;

/// <summary><c>demdec table</c>.</summary>
internal sealed class TableCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly UnitFlags units;
    private readonly Option<bool> asCsv, asJson;

    public TableCommand()
        : base("table", "Lists logical error rates with their intervals, as text, CSV or JSON.")
    {
        statistics = new StatisticsFlags(this);
        units = new UnitFlags(this, usual: "shot");
        asCsv = With(Flags.Switch("--csv", "Print CSV instead of a table, with a column for each metadata key."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        if (arguments.GetValue(asCsv) && arguments.GetValue(asJson))
            throw new UsageException("Give --csv or --json, not both.");
        var unit = units.Read(arguments);
        var rows = statistics.LoadReadings(arguments, terminal).In(unit, terminal.Warn);
        terminal.Print(
            arguments.GetValue(asCsv) ? FrameText.Csv(Frames.Of(rows))
            : !arguments.GetValue(asJson) ? ReadingTable.Render(rows, unit)
            : Json.Object(json =>
            {
                UnitFlags.Write(json, unit);
                json.WriteFrame("rows", Frames.Of(rows));
            }));
    }
}

using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Rates;

namespace DemDecoding.Cli;

/// <summary><c>demdec table</c>.</summary>
internal sealed class TableCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly UnitFlags units;
    private readonly LayoutFlags layouts;

    public TableCommand()
        : base("table", "Lists logical error rates with their intervals, as text, CSV or JSON.")
    {
        statistics = new StatisticsFlags(this);
        units = new UnitFlags(this, usual: "shot");
        layouts = new LayoutFlags(this);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var (layout, unit) = (layouts.Read(arguments), units.Read(arguments));
        var rows = statistics.LoadReadings(arguments, terminal).In(unit, terminal.Warn);
        terminal.Print(layout switch
        {
            Layout.Csv => FrameText.Csv(Frames.Of(rows)),
            Layout.Json => Json.Object(json =>
            {
                UnitFlags.Write(json, unit);
                json.WriteFrame("rows", Frames.Of(rows));
            }),
            _ => ReadingTable.Render(rows, unit),
        });
    }
}

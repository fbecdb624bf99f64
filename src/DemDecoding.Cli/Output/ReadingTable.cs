using DemDecoding.Experiments;
using DemDecoding.Experiments.Rates;

namespace DemDecoding.Cli;

/// <summary>Counted and estimated rates as one table, with the reason under it for each rate that is missing.</summary>
internal static class ReadingTable
{
    public static string Render(IReadOnlyList<Reading> rows, RateUnit unit)
    {
        // What all rows have in common would only widen the table.
        var shown = rows.SelectMany(row => row.Metadata.Keys).Distinct()
            .Where(key => key is "d" or "p" or "file" || rows.DistinctBy(row => row.Text(key)).Count() > 1).ToHashSet();
        var mixed = rows.GroupBy(row => row.Decoder, row => row.Metadata.Version)
            .Where(versions => versions.Distinct().Count() > 1).Select(versions => versions.Key).ToHashSet();
        string table = TextTable.Render(
            ["point", "decoder", "kept shots", "errors", $"rate {unit.Name}", "95% interval"],
            rows.Select(row => (string[])
            [
                Point(row), Decoder(row), row.Counts is { Kept: var kept } ? $"{kept}" : "-",
                row.Counts is { } counts ? $"{counts.Errors}" : "estimated",
                row.Rate is { } rate ? $"{rate.Best:0.00e-0}" : "-",
                row.Rate is var (_, low, high) ? $"{low:0.00e-0} to {high:0.00e-0}" : "-",
            ]));
        var notes = rows.Where(row => row.Note is not null)
            .Select(row => $"{Decoder(row)} at {Point(row)}: {row.Note}");
        return string.Join('\n', notes.Select(TextTable.Printable).Prepend(table));

        string Point(Reading row) => row.Metadata.Terms(shown.Contains);

        string Decoder(Reading row) =>
            mixed.Contains(row.Decoder) ? $"{row.Decoder} {row.Metadata.Version}" : row.Decoder;
    }
}

using System.Globalization;
using System.Text.Json;
using DemDecoding.Experiments.Statistics;
using Microsoft.Data.Analysis;

namespace DemDecoding.Cli;

/// <summary>Writes the library's data frames, so that the command and the library give the same columns.</summary>
internal static class FrameText
{
    /// <summary>An array with an object for each row, with any more members that the caller has for it.</summary>
    public static void WriteFrame(this Utf8JsonWriter json, string name, DataFrame frame, Action<int>? more = null) =>
        json.WriteObjects(name, frame.Rows.Index(), row =>
        {
            foreach (var (column, cell) in frame.Columns.Zip(row.Item))
            {
                if (cell is bool truth)
                    json.WriteBoolean(column.Name, truth);
                else if (cell is long count)
                    json.WriteNumber(column.Name, count);
                else if (cell is string text)
                    json.WriteString(column.Name, text);
                else
                    json.WriteFinite(column.Name, (double?)cell);
            }

            more?.Invoke(row.Index);
        });

    public static string Csv(DataFrame frame) => string.Join('\n', frame.Rows
        .Prepend<IEnumerable<object?>>(frame.Columns.Select(column => column.Name))
        .Select(row => string.Join(',', row.Select(cell => cell is string text
            ? StatisticsWriter.TextCell(text)
            : Convert.ToString(cell, CultureInfo.InvariantCulture)))));
}

using System.Text;

namespace DemDecoding.Cli;

/// <summary>
/// Plain aligned columns, which read the same on a terminal and in a file. No text in them is markup.
/// </summary>
internal static class TextTable
{
    /// <summary>Lays out rows under a header. Columns that hold only numbers are aligned to the right.</summary>
    public static string Render(string[] header, IEnumerable<string[]> rows)
    {
        List<string[]> lines = [header, .. rows.Select(row => Array.ConvertAll(row, Printable))];
        var text = Array.ConvertAll(lines.ToArray(), _ => new StringBuilder());
        for (int column = 0; column < header.Length; column++)
        {
            int width = lines.Max(line => line[column].Length);
            bool numeric = lines.Skip(1)
                .All(line => line[column] is "-" || double.TryParse(line[column].TrimEnd('%'), out _));
            foreach (var (row, line) in lines.Index())
                text[row].Append(numeric ? line[column].PadLeft(width) : line[column].PadRight(width)).Append("  ");
        }

        return string.Join('\n', text.Select(line => line.ToString().TrimEnd()));
    }

    /// <summary>Spells out control characters, which a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? $"\\u{(int)letter:X4}" : letter.ToString()));
}

namespace DemDecoding.Cli;

/// <summary>Finds the word that a mistyped one was probably meant to be.</summary>
internal static class Suggestion
{
    /// <summary>A sentence with a space before it, or nothing if no choice is near.</summary>
    public static string For(string typed, IEnumerable<string> choices)
    {
        string word = Plain(typed);
        var near =
            from choice in choices
            let plain = Plain(choice)
            let edits = Edits(word, plain)
            let isSlip = edits <= Math.Max(1, word.Length / 3)
            where isSlip || word.Length >= 4 && plain.Contains(word, StringComparison.Ordinal)
            orderby edits
            select choice;
        return near.FirstOrDefault() is { } meant ? $" Did you mean '{meant}'?" : "";
    }

    private static string Plain(string word) => word.TrimStart('-').Replace('-', '_').ToLowerInvariant();

    /// <summary>The fewest letters to add, drop, change or swap with a neighbour.</summary>
    private static int Edits(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (int row = 0; row <= from.Length; row++)
        {
            for (int column = 0; column <= to.Length; column++)
            {
                ref int least = ref cost[row, column];
                least = row == 0 || column == 0 ? row + column : Math.Min(
                    Math.Min(cost[row - 1, column], cost[row, column - 1]) + 1,
                    cost[row - 1, column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1));
                if (row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1])
                    least = Math.Min(least, cost[row - 2, column - 2] + 1);
            }
        }

        return cost[from.Length, to.Length];
    }
}

using System.Globalization;
using System.Text;
using DemDecoding.Files;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>
/// Gives the errors of a model's text other probabilities. Loops that hold errors are unrolled, since each pass gets
/// its own. Everything else stays as it was written: targets, decompositions, coordinates, tags and comments.
/// </summary>
internal static class DemRewriter
{
    /// <param name="text">A model that has been parsed, and so is known to be valid.</param>
    /// <param name="probabilities">One for each error, with the loops unrolled.</param>
    public static string Rewrite(string text, double[] probabilities)
    {
        var output = new StringBuilder();
        int next = 0;
        Write(Read(text));
        return output.ToString();

        void Write(List<Piece> pieces)
        {
            foreach (var piece in pieces)
            {
                if (piece.Body is not { } body)
                {
                    output.Append(piece.Head);
                    if (piece.Tail is not null)
                        output.Append(CultureInfo.InvariantCulture, $"({probabilities[next++]}){piece.Tail}");
                    output.Append('\n');
                }
                else if (piece.HasErrors)
                {
                    for (long pass = 0; pass < piece.Passes; pass++)
                        Write(body);
                }
                else if (piece.Passes > 0)
                {
                    output.Append(piece.Head).Append('\n');
                    Write(body);
                    output.Append("}\n");
                }
            }
        }
    }

    private static List<Piece> Read(string text)
    {
        using var input = TextInput.FromString(text, "The model", int.MaxValue / 2);
        var (numbers, scratch) = (new NumberCache(), new double[1]);
        Stack<List<Piece>> open = new([[]]);
        while (input.NextLine())
        {
            var line = new DemLine(input, numbers);
            for (bool more = true; more;)
            {
                line.SkipBlanks();
                int start = line.Offset;
                if (line.Take('}'))
                {
                    open.Pop();
                    continue;
                }

                var name = line.ReadName();
                line.SkipTag();
                more = Ascii.EqualsIgnoreCase(name, "repeat"u8);
                if (more)
                {
                    line.SkipBlanks();
                    long passes = line.ReadInteger();
                    line.SkipBlanks();
                    line.Take('{');
                    open.Peek().Add(new Piece(Text(start..line.Offset)) { Body = [], Passes = passes });
                    open.Push(open.Peek()[^1].Body!);
                }
                else if (Ascii.EqualsIgnoreCase(name, "error"u8))
                {
                    string head = Text(start..line.Offset);
                    line.ReadArguments(ref scratch);
                    open.Peek().Add(new Piece(head) { Tail = Text(line.Offset..) });
                }
                else if (start < input.Line.Length)
                {
                    open.Peek().Add(new Piece(Text(start..)));
                }
            }
        }

        return open.Pop();

        string Text(Range range) => Encoding.UTF8.GetString(input.Line[range]);
    }

    /// <summary>A loop with its body, an error with the text around its probability, or any other line.</summary>
    private sealed record Piece(string Head)
    {
        public string? Tail { get; init; }

        public List<Piece>? Body { get; init; }

        public long Passes { get; init; }

        public bool HasErrors => Tail is not null || Passes > 0 && Body!.Exists(piece => piece.HasErrors);
    }
}

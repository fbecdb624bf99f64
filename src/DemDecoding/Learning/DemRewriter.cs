using System.Globalization;
using System.Text;
using DemDecoding.Files;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>How an error is written.</summary>
/// <param name="Head">Its name and tag.</param>
/// <param name="Components">The parts that <c>^</c> splits it into.</param>
/// <param name="IsGraphlike">Whether none of them has more than two detectors.</param>
internal sealed record ErrorForm(string Head, int Components, bool IsGraphlike);

/// <summary>
/// Gives the errors of a model's text other probabilities. Loops that hold errors are unrolled, since each pass gets
/// its own. Everything else stays as it was written: targets, decompositions, coordinates, tags and comments.
/// </summary>
/// <param name="text">A model that has been parsed, and so is known to be valid.</param>
internal sealed class DemRewriter(string text)
{
    private readonly List<Piece> pieces = Read(text);

    /// <summary>One for each error, with the loops unrolled.</summary>
    public List<ErrorForm> Forms() => [.. Unrolled(pieces).Select(line => line.Form).OfType<ErrorForm>()];

    /// <param name="probabilities">One for each error, with the loops unrolled.</param>
    public string Rewrite(double[] probabilities)
    {
        var output = new StringBuilder();
        int next = 0;
        foreach (var line in Unrolled(pieces))
        {
            output.Append(line.Head);
            if (line.Tail is not null)
                output.Append(CultureInfo.InvariantCulture, $"({probabilities[next++]}){line.Tail}");
            output.Append('\n');
        }

        return output.ToString();
    }

    private static IEnumerable<Piece> Unrolled(List<Piece> pieces) => pieces.SelectMany(piece =>
        piece.Body is not { } body ? [piece]
        : piece.HasErrors ? Enumerable.Sequence(1, piece.Passes, 1).SelectMany(_ => Unrolled(body))
        : piece.Passes > 0 ? Unrolled(body).Prepend(piece).Append(new Piece("}"))
        : []);

    private static ErrorForm FormOf(string head, string tail)
    {
        string[] components = tail.Split('#')[0].Split('^');
        return new ErrorForm(head, components.Length, components.All(part => part.AsSpan().CountAny('D', 'd') <= 2));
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
                    string tail = Text(line.Offset..);
                    open.Peek().Add(new Piece(head) { Tail = tail, Form = FormOf(head, tail) });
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

        public ErrorForm? Form { get; init; }

        public List<Piece>? Body { get; init; }

        public long Passes { get; init; }

        public bool HasErrors => Tail is not null || Passes > 0 && Body!.Exists(piece => piece.HasErrors);
    }
}

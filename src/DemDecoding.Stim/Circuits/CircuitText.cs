using System.Text;
using System.Text.RegularExpressions;

namespace DemDecoding.Stim.Circuits;

/// <summary>Cuts the text of a circuit that Stim has accepted into instructions, and joins them again.</summary>
internal static partial class CircuitText
{
    public static List<Instruction> Parse(string text)
    {
        Stack<List<Instruction>> open = new([[]]);
        foreach (var (index, line) in text.Split('\n').Index())
        {
            foreach (var parts in Piece().Matches(line).Select(match => match.Groups))
            {
                if (parts["close"].Success)
                {
                    open.Pop();
                    continue;
                }

                var instruction = new Instruction(
                    parts["name"].Value.ToUpperInvariant(),
                    parts["tag"].Value,
                    parts["arguments"].Success ? parts["arguments"].Value : null,
                    [.. Star().Replace(parts["targets"].Value, "*").Split().Where(target => target.Length > 0)])
                {
                    Line = index + 1,
                    Body = parts["open"].Success ? [] : null,
                };
                open.Peek().Add(instruction);
                if (instruction.Body is { } body)
                    open.Push(body);
            }
        }

        return open.Pop();
    }

    public static string Write(IEnumerable<Instruction> block)
    {
        var text = new StringBuilder();
        foreach (var instruction in block)
            text.Append(instruction).Append(instruction.Body is { } body ? $" {{\n{Write(body)}}}\n" : "\n");
        return text.ToString();
    }

    /// <summary>Every instruction, with those of each loop once.</summary>
    public static IEnumerable<Instruction> All(IEnumerable<Instruction> block) =>
        block.SelectMany(instruction => All(instruction.Body ?? []).Prepend(instruction));

    /// <summary>The qubits that some gate, measurement or reset acts on, in increasing order.</summary>
    public static int[] Qubits(IEnumerable<Instruction> block) => [.. All(block).Where(step => Gates.Acts(step.Name))
        .SelectMany(step => Instruction.QubitsOf(step.Targets)).Distinct().Order()];

    /// <summary>An instruction may follow a brace on the same line. Nothing matches from a comment on.</summary>
    [GeneratedRegex(@"\G\s*(?:(?<close>\})|(?<name>\w+)(?:\[(?<tag>[^\]]*)\])?(?:\((?<arguments>[^)]*)\))?"
        + @"(?<targets>[^#{}]*)(?<open>\{)?)")]
    private static partial Regex Piece();

    [GeneratedRegex(@"\s*\*\s*")]
    private static partial Regex Star();
}

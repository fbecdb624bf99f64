using System.Globalization;

namespace DemDecoding.Stim.Circuits;

/// <summary>One instruction of a circuit, as it was written.</summary>
/// <param name="Name">In capitals.</param>
/// <param name="Tag">With its escapes; empty if there is none.</param>
/// <param name="Arguments">What stands in the parentheses; null if there are none.</param>
/// <param name="Targets">A product such as <c>X1*Z2</c> is one target.</param>
internal sealed record Instruction(string Name, string Tag, string? Arguments, string[] Targets)
{
    /// <summary>Counting from 1.</summary>
    public int Line { get; init; }

    /// <summary>What a <c>REPEAT</c> repeats.</summary>
    public List<Instruction>? Body { get; init; }

    public GateKind Kind => Gates.KindOf(Name);

    /// <summary>Whether it is a channel, or a measurement that has a chance to be wrong.</summary>
    public bool IsNoisy => (Kind == GateKind.Noise || Gates.Measures(Name) || Name == "MPAD")
        && (Arguments ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Any(chance => !double.TryParse(chance, CultureInfo.InvariantCulture, out double value) || value != 0);

    /// <summary>The targets of each single use of the gate or channel.</summary>
    public IEnumerable<string[]> Uses => Targets.Chunk(Gates.TargetsPerUse(Name) ?? Math.Max(Targets.Length, 1));

    public static int[] QubitsOf(IEnumerable<string> targets) => [.. targets.Where(target => !IsClassical(target))
        .SelectMany(target => target.Split('*'))
        .Select(factor => int.Parse(factor.TrimStart("!XYZxyz".ToCharArray()), CultureInfo.InvariantCulture))];

    /// <summary>A measurement record or a sweep bit.</summary>
    public static bool IsClassical(string target) => target.EndsWith(']');

    /// <summary>Its line, up to any brace.</summary>
    public override string ToString() => string.Join(' ', Targets.Prepend(
        Name + (Tag.Length > 0 ? $"[{Tag}]" : "") + (Arguments is null ? "" : $"({Arguments})")));
}

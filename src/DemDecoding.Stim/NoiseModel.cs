using System.Globalization;

namespace DemDecoding.Stim;

/// <summary>
/// The strength of each source of noise in a circuit, at any error rate p. The sources are <c>one_qubit_gate</c>,
/// <c>two_qubit_gate</c>, <c>measurement</c>, <c>after_measurement</c>, <c>reset</c>, <c>idle</c> and <c>waiting</c>,
/// which is the further noise on a qubit while others are measured or reset. Immutable.
/// </summary>
public sealed class NoiseModel
{
    internal const string OneQubitGate = "one_qubit_gate", TwoQubitGate = "two_qubit_gate", Measurement = "measurement",
        AfterMeasurement = "after_measurement", Reset = "reset", Idle = "idle", Waiting = "waiting";

    /// <summary>Each source's multiples of p, and the strength at which its channel is wholly random.</summary>
    private static readonly (string Source, double Si1000, double Uniform, double Most)[] Table =
    [
        (OneQubitGate, 0.1, 1, 0.75), (TwoQubitGate, 1, 1, 0.9375), (Measurement, 5, 1, 1),
        (AfterMeasurement, 1, 1, 0.75), (Reset, 2, 1, 1), (Idle, 0.1, 1, 0.75), (Waiting, 2, 0, 0.75),
    ];

    private readonly string text;
    private readonly Dictionary<string, (double Fixed, double TimesP)> strengths;

    private NoiseModel(string text, Dictionary<string, (double, double)> strengths) =>
        (this.text, this.strengths) = (text, strengths);

    /// <summary>Superconducting-inspired noise, in which measurements and waiting for them are worst.</summary>
    public static NoiseModel Si1000 { get; } =
        new("si1000", Table.ToDictionary(at => at.Source, at => (0.0, at.Si1000)));

    /// <summary>Every source at p, with no further noise for waiting.</summary>
    public static NoiseModel Uniform { get; } =
        new("uniform", Table.ToDictionary(at => at.Source, at => (0.0, at.Uniform)));

    /// <summary>
    /// Reads <c>si1000</c> or <c>uniform</c>, and any changes after colons: <c>si1000:idle=2x</c> scales a source,
    /// <c>:reset=0.5p</c> makes it a multiple of p, and <c>:measurement=0.01</c> fixes it.
    /// </summary>
    /// <exception cref="InvalidInputException">The text is none of these.</exception>
    public static NoiseModel Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        var model = Array.Find([Si1000, Uniform], at => at.text.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException($"There is no noise model '{parts[0]}'. Use si1000 or uniform.");
        return parts[1..].Aggregate(model, (changed, change) => changed.With(change));
    }

    /// <summary>The same model with one source's strength multiplied.</summary>
    public NoiseModel Scaled(string source, double factor) => With(FormattableString.Invariant($"{source}={factor}x"));

    /// <summary>The same model with one source at a probability that does not follow p.</summary>
    public NoiseModel Replaced(string source, double probability) =>
        With(FormattableString.Invariant($"{source}={probability}"));

    /// <summary>The text that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => text;

    /// <summary>Each source's probability at an error rate.</summary>
    /// <exception cref="InvalidInputException">One is more than its channel can have.</exception>
    internal Dictionary<string, double> At(double p)
    {
        Arguments.Checked(p, p is >= 0 and <= 1, "The error rate", "from 0 to 1");
        return Table.ToDictionary(
            row => row.Source,
            row => strengths[row.Source].Fixed + strengths[row.Source].TimesP * p is var chance && chance <= row.Most
                ? chance
                : throw new InvalidInputException(FormattableString.Invariant(
                    $"At p = {p}, {text} gives '{row.Source}' a strength of {chance:G6}. The most is {row.Most}.")));
    }

    private NoiseModel With(string change)
    {
        if (change.Split('=', StringSplitOptions.TrimEntries) is not [var source, var value]
            || !strengths.TryGetValue(source, out var old))
        {
            throw new InvalidInputException($"In the noise, '{change}' is not SOURCE=STRENGTH with one of "
                + $"{string.Join(", ", Table.Select(row => row.Source))}.");
        }

        string number = value is "p" ? "1" : value is [.. var factor, 'p' or 'x'] ? factor : value;
        if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double size)
            || !double.IsFinite(size) || size < 0)
        {
            throw new InvalidInputException($"In the noise, '{change}' needs a probability such as 0.001, a multiple "
                + "of p such as 0.5p, or a factor such as 2x.");
        }

        var strength = value[^1] switch
        {
            'x' => (size * old.Fixed, size * old.TimesP),
            'p' => (0, size),
            _ => (size, 0),
        };
        return new NoiseModel($"{text}:{source}={value}", new(strengths) { [source] = strength });
    }
}

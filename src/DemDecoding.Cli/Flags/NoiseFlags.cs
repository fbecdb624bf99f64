using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>The flags that shape code-capacity noise, which is depolarizing without them.</summary>
internal sealed class NoiseFlags
{
    /// <summary>The bias of depolarizing noise.</summary>
    private const double Depolarizing = 0.5;

    private readonly Option<string> bias =
        Flags.Number("--bias", "For --code: Z is this many times as likely as X and Y together; inf for Z alone.");

    private readonly FileOption file = FileOption.Input(
        "--noise_file", "For --code: the probabilities of X, Y and Z on a line for each qubit; --p rescales them.");

    public Option[] All => [bias, file];

    /// <summary>A few words for the statistics.</summary>
    public string Describe(ParseResult arguments) => arguments.GetValue(file) is { } path ? Path.GetFileName(path)
        : Bias(arguments) is { } value and not Depolarizing ? FormattableString.Invariant($"bias {value}")
        : "depolarizing";

    /// <summary>The noise of the file, if one is named.</summary>
    public PauliNoise? Load(ParseResult arguments) => arguments.GetValue(file) switch
    {
        null => null,
        _ when Bias(arguments) is not null => throw new UsageException("Give --bias or --noise_file, not both."),
        var path => PauliNoise.Load(path),
    };

    /// <summary>The noise at an error rate, given what <see cref="Load"/> returned.</summary>
    public PauliNoise At(ParseResult arguments, PauliNoise? loaded, StabilizerCode code, double? errorRate) =>
        (loaded, errorRate) switch
        {
            (null, null) => throw new UsageException("Give an error rate with --p, or a --noise_file."),
            (null, { } p) => PauliNoise.Biased(code.QubitCount, p, Bias(arguments) ?? Depolarizing),
            (_, { } p) => loaded.ScaledTo(p),
            _ => loaded,
        };

    private double? Bias(ParseResult arguments) =>
        arguments.GetValue(bias) is "inf"
            ? double.PositiveInfinity
            : arguments.GetNumber(bias, 0, double.PositiveInfinity);
}

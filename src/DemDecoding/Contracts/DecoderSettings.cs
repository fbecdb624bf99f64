using System.Globalization;
using System.Numerics;
using DemDecoding.Shots;

namespace DemDecoding.Contracts;

/// <summary>
/// Reads a decoder's settings from text, for the command's flags, for names such as <c>demdec:order=2</c>, and for
/// Python's keywords. A wrong one throws an <see cref="ArgumentException"/> that spells it as the user did.
/// </summary>
/// <param name="given">A setting's text, or null if it is absent.</param>
/// <param name="prefix">What the user writes before a setting's name.</param>
internal sealed class DecoderSettings(Func<string, string?> given, string prefix = "")
{
    private const string Window = "window", Commit = "commit";
    private const string RoundCoordinate = "round_coordinate", DetectorRounds = "detector_rounds";

    public static IReadOnlyList<string> Names { get; } =
    [
        "iterations", "alpha", "theta", "schedule", "order", "budget", Window, Commit, RoundCoordinate, DetectorRounds,
    ];

    /// <summary>Turns the text of <c>detector_rounds</c> into the rounds. By default it is a file's name.</summary>
    public Func<string, IEnumerable<int>> ReadRounds { get; init; } = path => IntegerList.Load(path);

    public DecoderOptions ApplyTo(DecoderOptions preset)
    {
        var options = preset with { Schedule = ReadSchedule() ?? preset.Schedule, Windows = ReadWindows() };
        Set<int>("iterations", value => options with { Iterations = value });
        Set<double>("alpha", value => options with { Alpha = value });
        Set<double>("theta", value => options with { Theta = value });
        Set<int>("order", value => options with { Order = value });
        Set<long>("budget", value => options with { Budget = value });
        return options;

        void Set<T>(string name, Func<T, DecoderOptions> change)
            where T : struct, INumber<T>, IMinMaxValue<T>
        {
            try
            {
                options = Number<T>(name) is { } value ? change(value) : options;
            }
            catch (ArgumentOutOfRangeException error)
            {
                // The options know the range, and begin their message with the name as C# spells it.
                throw new ArgumentException(prefix + name + error.Message[name.Length..], error);
            }
        }
    }

    /// <summary>A number that is no less than some bound, or null if it is absent.</summary>
    public T? AtLeast<T>(string name, T least)
        where T : struct, INumber<T>, IMinMaxValue<T> => Number<T>(name) is not { } value ? null
            : value >= least ? value
            : throw Wrong(name, $"at least {least}");

    /// <summary>The complaint about a setting that breaks a rule.</summary>
    public ArgumentException Wrong(string name, string rule) =>
        new($"{prefix}{name} must be {rule}, not '{given(name)}'.");

    private Schedule? ReadSchedule() => given("schedule") switch
    {
        null => null,
        "layered" => Schedule.Layered,
        "parallel" => Schedule.Parallel,
        _ => throw Wrong("schedule", "layered or parallel"),
    };

    private SlidingWindows? ReadWindows()
    {
        if (AtLeast(Window, 1) is not int window)
        {
            return Array.Find([Commit, RoundCoordinate, DetectorRounds], name => given(name) is not null) is { } stray
                ? throw new ArgumentException($"{prefix}{stray} needs {prefix}{Window}.")
                : null;
        }

        int? commit = Number<int>(Commit), axis = AtLeast(RoundCoordinate, 0);
        string? rounds = given(DetectorRounds);
        if (commit < 1 || commit > window)
            throw Wrong(Commit, $"from 1 to {window}");
        return axis is not null && rounds is not null
            ? throw new ArgumentException($"Give either {prefix}{RoundCoordinate} or {prefix}{DetectorRounds}.")
            : new SlidingWindows(window, commit, axis, rounds is null ? null : ReadRounds(rounds));
    }

    /// <summary>A whole number may be written as in 1e6.</summary>
    private T? Number<T>(string name)
        where T : struct, INumber<T>, IMinMaxValue<T> => given(name) is not { } text ? null
            : T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
            : throw Wrong(name, typeof(T) == typeof(double) ? "a number" : $"a whole number up to {T.MaxValue}");
}

using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>The keyword arguments of a Python decoder.</summary>
internal sealed class Settings
{
    public const string LimitsAdvice = "If that is intended, multiply the limits with raise_limits.";

    private static readonly string[] WindowNames = ["commit", "round_coordinate", "detector_rounds"];

    private static readonly string[] Names =
    [
        "iterations", "alpha", "theta", "schedule", "order", "budget", "allow_unexplained", "raise_limits", "window",
        .. WindowNames,
    ];

    private readonly Dictionary<string, string> given = [];

    /// <summary>Reads a preset's name, followed by a line of <c>name=value</c> for each change to it.</summary>
    public unsafe Settings(byte* text)
    {
        string[] lines = Marshal.PtrToStringUTF8((nint)text)!.Split('\n');
        var preset = DecoderOptions.FromPreset(lines[0]);
        foreach (string[] parts in lines.Skip(1).Select(line => line.Split('=', 2)))
        {
            given[parts[0]] = Names.Contains(parts[0])
                ? parts[1]
                : throw new ArgumentException($"There is no setting '{parts[0]}'. Use {string.Join(", ", Names)}.");
        }

        Options = preset with
        {
            Iterations = Whole<int>("iterations") ?? preset.Iterations,
            Alpha = Read<double>("alpha", "a number") ?? preset.Alpha,
            Theta = Read<double>("theta", "a number") ?? preset.Theta,
            Schedule = given.GetValueOrDefault("schedule") switch
            {
                null => preset.Schedule,
                "layered" => Schedule.Layered,
                "parallel" => Schedule.Parallel,
                _ => throw Wrong("schedule", "layered or parallel"),
            },
            Order = Whole<int>("order") ?? preset.Order,
            Budget = Whole<long>("budget") ?? preset.Budget,
            AllowUnexplained = Read<bool>("allow_unexplained", "True or False") ?? false,
            Windows = ReadWindows(),
        };
        Limits = (Whole<int>("raise_limits") ?? 1) is >= 1 and int factor
            ? ModelLimits.Default.Times(factor) with { KeepsLoopsRolled = Options.Windows is not null }
            : throw Wrong("raise_limits", "at least 1");
    }

    public DecoderOptions Options { get; }

    public ModelLimits Limits { get; }

    private SlidingWindows? ReadWindows()
    {
        if (Whole<int>("window") is not int window)
        {
            return Array.Find(WindowNames, given.ContainsKey) is { } stray
                ? throw new ArgumentException($"{stray} needs window.")
                : null;
        }

        var rounds = given.TryGetValue("detector_rounds", out string? list) ? Integers(list) : null;
        return new SlidingWindows(window, Whole<int>("commit"), Whole<int>("round_coordinate"), rounds);
    }

    private static List<int> Integers(ReadOnlySpan<char> list)
    {
        List<int> numbers = [];
        foreach (var word in list.Split(' '))
        {
            if (!list[word].IsEmpty)
                numbers.Add(int.Parse(list[word], CultureInfo.InvariantCulture));
        }

        return numbers;
    }

    private T? Whole<T>(string name)
        where T : struct, IParsable<T>, IMinMaxValue<T> => Read<T>(name, $"a whole number up to {T.MaxValue}");

    /// <remarks>A decimal comma would pass for a separator of thousands.</remarks>
    private T? Read<T>(string name, string rule)
        where T : struct, IParsable<T>
    {
        if (!given.TryGetValue(name, out string? value))
            return null;
        return !value.Contains(',') && T.TryParse(value, CultureInfo.InvariantCulture, out var result)
            ? result
            : throw Wrong(name, rule);
    }

    private ArgumentException Wrong(string name, string rule) => new($"{name} must be {rule}, not {given[name]}.");
}

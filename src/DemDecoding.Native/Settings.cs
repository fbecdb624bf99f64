using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>The keyword arguments of a Python decoder.</summary>
internal sealed record Settings(DecoderOptions Options, ModelLimits Limits)
{
    public const string LimitsAdvice = "If that is intended, multiply the limits with raise_limits.";

    /// <summary>Reads a preset's name, followed by a line of <c>name=value</c> for each change to it.</summary>
    public static unsafe Settings Parse(byte* text)
    {
        string[] lines = Marshal.PtrToStringUTF8((nint)text)!.Split('\n');
        var settings = new Settings(DecoderOptions.FromPreset(lines[0]), ModelLimits.Default);
        foreach (string[] parts in lines.Skip(1).Select(line => line.Split('=', 2)))
            settings = settings.With(parts[0], parts[1]);
        return settings;
    }

    private Settings With(string name, string value)
    {
        if (name == "raise_limits")
        {
            return Whole<int>() is >= 1 and int factor
                ? this with { Limits = ModelLimits.Default.Times(factor) }
                : throw Wrong("at least 1");
        }

        var options = name switch
        {
            "iterations" => Options with { Iterations = Whole<int>() },
            "alpha" => Options with { Alpha = Read<double>("a number") },
            "theta" => Options with { Theta = Read<double>("a number") },
            "schedule" when value == "layered" => Options with { Schedule = Schedule.Layered },
            "schedule" when value == "parallel" => Options with { Schedule = Schedule.Parallel },
            "schedule" => throw Wrong("layered or parallel"),
            "order" => Options with { Order = Whole<int>() },
            "budget" => Options with { Budget = Whole<long>() },
            "allow_unexplained" => Options with { AllowUnexplained = Read<bool>("True or False") },
            _ => throw new ArgumentException($"There is no setting '{name}'. Use iterations, alpha, theta, schedule, "
                + "order, budget, allow_unexplained or raise_limits."),
        };
        return this with { Options = options };

        T Whole<T>()
            where T : IParsable<T>, IMinMaxValue<T> => Read<T>($"a whole number up to {T.MaxValue}");

        // A decimal comma would pass for a separator of thousands.
        T Read<T>(string rule)
            where T : IParsable<T> =>
            !value.Contains(',') && T.TryParse(value, CultureInfo.InvariantCulture, out var result)
                ? result
                : throw Wrong(rule);

        ArgumentException Wrong(string rule) => new($"{name} must be {rule}, not {value}.");
    }
}

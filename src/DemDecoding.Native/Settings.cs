using System.Globalization;
using System.Runtime.InteropServices;
using DemDecoding.Contracts;

namespace DemDecoding.Native;

/// <summary>The keyword arguments of a Python decoder.</summary>
internal sealed class Settings
{
    public const string LimitsAdvice = "If that is intended, multiply the limits with raise_limits.";

    private const string AllowUnexplained = "allow_unexplained", RaiseLimits = "raise_limits";

    private static readonly string[] Names = [.. DecoderSettings.Names, AllowUnexplained, RaiseLimits];

    /// <summary>Reads a preset's name, followed by a line of <c>name=value</c> for each change to it.</summary>
    public unsafe Settings(byte* text)
    {
        string[] lines = Marshal.PtrToStringUTF8((nint)text)!.Split('\n');
        var preset = DecoderOptions.FromPreset(lines[0]);
        Dictionary<string, string> given = [];
        foreach (string[] parts in lines.Skip(1).Select(line => line.Split('=', 2)))
        {
            given[parts[0]] = Names.Contains(parts[0])
                ? parts[1]
                : throw new ArgumentException($"There is no setting '{parts[0]}'. Use {string.Join(", ", Names)}.");
        }

        var settings = new DecoderSettings(given.GetValueOrDefault) { ReadRounds = list => Integers(list) };
        Options = bool.TryParse(given.GetValueOrDefault(AllowUnexplained, bool.FalseString), out bool allows)
            ? settings.ApplyTo(preset) with { AllowUnexplained = allows }
            : throw settings.Wrong(AllowUnexplained, "True or False");
        var limits = ModelLimits.Default.Times(settings.AtLeast(RaiseLimits, 1) ?? 1);
        Limits = limits with { KeepsLoopsRolled = Options.Windows is not null };
    }

    public DecoderOptions Options { get; }

    public ModelLimits Limits { get; }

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
}

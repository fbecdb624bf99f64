using System.Globalization;
using DemDecoding.Contracts;
using static DemDecoding.Arguments;

namespace DemDecoding;

/// <summary>A decoder's settings. Start from a preset: <c>DecoderOptions.Fast with { Iterations = 7 }</c>.</summary>
public sealed record DecoderOptions
{
    private DecoderOptions(string preset) => Preset = preset;

    /// <summary>The default: as accurate as possible in about the time of matching.</summary>
    public static DecoderOptions Fast { get; } = new("fast")
    {
        Iterations = 5,
        Alpha = 1.3,
        Theta = 0.9955,
        Schedule = Schedule.Layered,
        Order = 1,
    };

    /// <summary>Doubts more shots, and spends more on each.</summary>
    public static DecoderOptions Accurate { get; } = Fast with
    {
        Preset = "accurate",
        Theta = 0.997,
        Tuning = Tuning.Accurate,
    };

    /// <summary>The method and parameters that Kung, Kuo and Lai published.</summary>
    public static DecoderOptions Paper { get; } = new("paper")
    {
        Iterations = 10,
        Alpha = 1.5,
        Theta = 0.99,
        Schedule = Schedule.Parallel,
    };

    /// <summary>The name of the preset that these settings started from.</summary>
    public string Preset { get; private init; }

    /// <summary>The most iterations of BP (T in the paper); at least 1.</summary>
    public int Iterations
    {
        get;
        init => field = Checked(value, value >= 1, nameof(Iterations), "at least 1");
    }

    /// <summary>
    /// Check messages are divided by this before they enter a posterior; from 0.25 to 16. The fast and accurate presets
    /// use a root of it on a model with few short loops, such as a surface code.
    /// </summary>
    public double Alpha
    {
        get;
        init => field = Checked(value, value is >= 0.25 and <= 16, nameof(Alpha), "from 0.25 to 16");
    }

    /// <summary>A variable is reliable when its likelier value is more probable than this; from 0.5 to 1.</summary>
    public double Theta
    {
        get;
        init => field = Checked(value, value is >= 0.5 and <= 1, nameof(Theta), "from 0.5 to 1");
    }

    /// <summary>The order in which messages are updated.</summary>
    public Schedule Schedule
    {
        get;
        init => field = Checked(value, Enum.IsDefined(value), nameof(Schedule), "layered or parallel");
    }

    /// <summary>
    /// The most free columns flipped at once (w in the paper), cut to the number there are. Null takes the highest
    /// order that fits the <see cref="Budget"/>.
    /// </summary>
    public int? Order
    {
        get;
        init => field = Checked(value, value is null or >= 0, nameof(Order), "at least 0");
    }

    /// <summary>
    /// The most candidates that one search tries (gamma in the paper). Null sets no limit when an
    /// <see cref="Order"/> is given, and otherwise allows as many as order 2 on the whole problem.
    /// </summary>
    public long? Budget
    {
        get;
        init => field = Checked(value, value is null or >= 1, nameof(Budget), "at least 1");
    }

    /// <summary>
    /// Whether to decode as well as possible, and count, a shot that the model cannot explain. Otherwise it throws
    /// <see cref="UnexplainedShotException"/>.
    /// </summary>
    public bool AllowUnexplained { get; init; }

    /// <summary>The windows to decode a shot in, one after another. Null, the default, decodes it whole.</summary>
    public SlidingWindows? Windows { get; init; }

    internal Tuning Tuning { get; init; } = Tuning.Fast;

    /// <summary>Why nothing can be discarded by its gap; null if it can.</summary>
    internal string? WhyNoGaps => Windows is not null ? SlidingWindows.NoGaps
        : Preset == Paper.Preset ? "The paper preset finds no gaps. Use fast or accurate."
        : null;

    /// <summary>The preset called <c>fast</c>, <c>accurate</c> or <c>paper</c>.</summary>
    public static DecoderOptions FromPreset(string name) => name switch
    {
        "fast" => Fast,
        "accurate" => Accurate,
        "paper" => Paper,
        _ => throw new ArgumentException($"There is no preset '{name}'. Use fast, accurate or paper."),
    };

    /// <summary>Every setting that can change a prediction, the same in any culture.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Preset} iterations={Iterations} alpha={Alpha} theta={Theta} "
        + $"schedule={Schedule} order={Order} budget={Budget}{(Windows is null ? "" : $" {Windows}")}");
}

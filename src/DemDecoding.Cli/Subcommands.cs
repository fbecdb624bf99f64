namespace DemDecoding.Cli;

/// <summary>
/// The subcommands, in the order of the help. A run builds, and so loads, only the one that it calls.
/// </summary>
internal static class Subcommands
{
    public static readonly Entry[] All =
    [
        new("predict", () => new PredictCommand()),
        new("count_mistakes", () => new CountMistakesCommand()),
        new("sample", () => new SampleCommand()),
        new("info", () => new InfoCommand()),
        new("matrices", () => new MatricesCommand()),
        new("setup", () => new SetupCommand()),
        new("doctor", () => new DoctorCommand()),
        new("generate", () => new GenerateCommand()),
        new("compare", () => new CompareCommand()),
        new("sweep", () => new SweepCommand()),
        new("threshold", () => new ThresholdCommand()),
        new("plot", () => new PlotCommand()),
        new("curve", () => new CurveCommand()),
        new("merge", () => new MergeCommand()),
        new("code", () => new CodeCommand()),
        new("correct", () => new CorrectCommand()),
    ];

    internal sealed record Entry(string Name, Func<Subcommand> Create);
}

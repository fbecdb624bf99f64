namespace DemDecoding.Cli;

/// <summary>
/// The subcommands, in the order of the help. A run builds, and so loads, only the one that it calls.
/// </summary>
internal static class Subcommands
{
    private const string Decoding = "Decode shots", Models = "Make and examine circuits and models",
        Experiments = "Measure logical error rates", Statistics = "Fit and plot the results",
        Codes = "Study a code without a circuit", Python = "Get Stim and PyMatching";

    public static readonly Entry[] All =
    [
        new(Decoding, "predict", "--dem model.dem --in dets.b8 --out predictions.01", () => new PredictCommand()),
        new(Decoding, "count_mistakes", "--dem model.dem --in dets.01 --obs_in obs.01",
            () => new CountMistakesCommand()),
        new(Decoding, "learn", "--dem model.dem --in dets.b8 --out learned.dem --plot fit.png",
            () => new LearnCommand()),
        new(Models, "sample", "--dem model.dem --shots 1e5 --out dets.01 --obs_out obs.01", () => new SampleCommand()),
        new(Models, "info", "--dem model.dem", () => new InfoCommand()),
        new(Models, "matrices", "--dem model.dem --out matrices", () => new MatricesCommand()),
        new(Models, "generate", "--distance 5 --p 0.005 --out surface", () => new GenerateCommand()),
        new(Models, "distance", "--circuit circuit.stim", () => new DistanceCommand()),
        new(Experiments, "compare", "--distance 5 --p 0.005 --shots 1e5", () => new CompareCommand()),
        new(Experiments, "sweep", "--distances 5,7,9 --p 0.007,0.008,0.009 --max_errors 1000 --plot rates.png",
            () => new SweepCommand()),
        new(Experiments, "estimate", "--dem model.dem --seconds 60", () => new EstimateCommand()),
        new(Experiments, "budget", "--circuit circuit.stim --shots 1e6 --by gate --plot budget.png",
            () => new BudgetCommand()),
        new(Statistics, "table", "stats.csv --per round --csv", () => new TableCommand()),
        new(Statistics, "threshold", "stats.csv --where d=7,9,11", () => new ThresholdCommand()),
        new(Statistics, "extrapolate", "stats.csv --target 1e-12 --plot lambda.pdf", () => new ExtrapolateCommand()),
        new(Statistics, "plot", "stats.csv --out rates.png", () => new PlotCommand()),
        new(Statistics, "curve", "stats.csv --plot discards.png", () => new CurveCommand()),
        new(Statistics, "merge", "monday.csv tuesday.csv --out all.csv", () => new MergeCommand()),
        new(Codes, "code", "--code toric --distance 4", () => new CodeCommand()),
        new(Codes, "correct", "--code toric --distance 4 --p 0.05 --in syndromes.01", () => new CorrectCommand()),
        new(Python, "setup", "--dir .venv", () => new SetupCommand()),
        new(Python, "doctor", "--python .venv", () => new DoctorCommand()),
    ];

    public static Entry? Named(string? name) => Array.Find(All, entry => entry.Name == name);

    /// <param name="Topic">Its heading in the list of subcommands.</param>
    /// <param name="Name">The word that calls it.</param>
    /// <param name="Example">The arguments of a typical call.</param>
    /// <param name="Create">Builds it.</param>
    internal sealed record Entry(string Topic, string Name, string Example, Func<Subcommand> Create)
    {
        public string Call => $"demdec {Name} {Example}";
    }
}

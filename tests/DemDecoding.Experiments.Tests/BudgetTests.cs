using System.Globalization;
using DemDecoding.Experiments.Budgets;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public class BudgetTests
{
    /// <summary>A repetition code of five bits. Some have two sources, and one error does no harm.</summary>
    private static readonly (string Tag, double P, string Targets)[] Errors =
    [
        ("left", 0.08, "L0 D0"), ("left", 0.05, "D0 D1"), ("both", 0.04, "D0 D1"), ("both", 0.1, "D1 D2"),
        ("", 0.12, "D2 D3"), ("right", 0.03, "D3"), ("both", 0.06, "D3"), ("harmless", 0.2, "D4"),
    ];

    private static readonly MajorityVote Vote = new((5, 0.1));

    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(3, 0.8)]
    public void SampledExponentsAreTheFiniteDifferencesOfTheExactRate(double noise, double harmless)
    {
        (string Tag, double P, string Targets)[] errors =
            [.. Errors.Select(error => error with { P = error.Tag == "harmless" ? harmless : noise * error.P })];
        var budget = ErrorBudget.OfModel(Text(errors), Vote, new() { Shots = 300_000, Seed = 1, Threads = 1 });
        Assert.Equal(5, budget.Exponents.Length);
        AssertNear(errors, budget, widest: 0.1);
        Assert.InRange(ExactRate(errors, _ => 1), budget.Rate.Low, budget.Rate.High);
        Assert.Equal(1, budget.Sources["share"].Cast<double>().Sum(), 1e-9);
    }

    [Fact]
    public void AnEstimateGivesThemWhereNoShotWouldFail()
    {
        (string, double, string)[] errors = [.. Errors.Select(error => error with { P = 1e-4 * error.P })];
        var budget = ErrorBudget.OfModel(Text(errors), Vote, new() { MaxShots = 200_000, Seed = 1, Threads = 1 });
        Assert.InRange(budget.Rate.High, 1e-16, 1e-13);
        Assert.Equal(3, budget.Slope.Best, 0.01);
        AssertNear(errors, budget, widest: 0.25);
    }

    [Fact]
    public void AnEstimateThatCanSampleUsesEveryFailure()
    {
        var budget = ErrorBudget.OfModel(Text(Errors), Vote, new() { MaxShots = 200_000, Seed = 1, Threads = 1 });
        Assert.InRange(budget.Failures / budget.Rate.Best, 0.9 * budget.Shots, budget.Shots);
        AssertNear(Errors, budget, widest: 0.15);
    }

    [Fact]
    public void IntervalsCoverAsOftenAsTheySay()
    {
        var exact = Errors.Select(error => Name(error.Tag)).Distinct()
            .ToDictionary(name => name, name => Exact(Errors, name));
        var sources = Enumerable.Range(0, 200).SelectMany(seed => ErrorBudget
            .OfModel(Text(Errors), Vote, new() { Shots = 6000, Seed = (ulong)seed, Threads = 1 }).Exponents);
        Assert.InRange(sources.Count(at => at.Low <= exact[at.Name] && exact[at.Name] <= at.High), 925, 985);
    }

    [Fact]
    public void TagsFollowTheErrorsThroughLoopsAndComments() => Assert.Equal(
        ["a # }", "b", "", "", "b", "", "", @"c\Cd"],
        ErrorTags.Of("""
            # error[no](0.1) D0 }
            error[a # }](0.1) D0 # error[no](0.1) }
            REPEAT[no] 2 { ERROR[b](0.1) D1
                detector[error](1) D1
                repeat 2 {
                    error(0.1) D2
            }} repeat 0 {
                error[no](0.1) D0
            } error[c\Cd](0.1) L0
            """));

    [Fact]
    public void AFailingShotIsItsFaultsLessItsCorrection()
    {
        string text = File.ReadAllText(Repository.Fixture("surface-d3", "model.dem"));
        var budget = ErrorBudget.OfModel(text, options: new() { Shots = 5000, FailingShots = 30, Seed = 1 });
        Assert.Equal(30, budget.FailingShots.Count);
        Assert.All(budget.FailingShots, shot =>
        {
            Assert.Equal(Odd(shot.Faults, fault => fault.Detectors), Odd(shot.Correction, fault => fault.Detectors));
            Assert.Equal(
                Odd([.. shot.Faults, .. shot.Correction], fault => [fault.Error]),
                shot.LogicalError.Select(fault => fault.Error));
            Assert.Equal([0], Odd(shot.LogicalError, fault => fault.Observables));
        });

        static IEnumerable<int> Odd(IEnumerable<Fault> faults, Func<Fault, IEnumerable<int>> targets) =>
            faults.SelectMany(targets).CountBy(at => at).Where(at => at.Value % 2 == 1).Select(at => at.Key).Order();
    }

    [Fact]
    public void ADecoderIsBlamedOnlyForPassingOverALikelierExplanation()
    {
        var model = DetectorErrorModel.Parse("""
            error(0.1) L0 D0
            error(0.1) D0 D1
            error(0.1) D1
            error(0.001) D2
            error(0.001) D3
            error(0.1) D2 D3
            """);
        FailingShot Shot(int[] faults, int[] correction) => new(Fault.Of(model, faults), Fault.Of(model, correction));

        // The harmless loop over D2 and D3 would outweigh the rest.
        Assert.Equal((true, Math.Log(9)), Rounded(Shot([0, 3, 4], [1, 2, 5])));
        Assert.Equal((false, -Math.Log(9)), Rounded(Shot([0, 1, 5], [2, 3, 4])));

        static (bool, double) Rounded(FailingShot shot) =>
            (shot.BlamesDecoder, Math.Round(shot.Excess / Math.Log(9), 9) * Math.Log(9));
    }

    [Fact]
    public void WhatCannotGiveABudgetIsRefused()
    {
        Assert.Contains("0 of 5 shots failed", Refusal(new() { Shots = 5, Seed = 1 }));
        Assert.Contains("knows no gates", Refusal(new() { By = BudgetGrouping.Qubit }));
        Assert.Contains("vote gives no corrections", Refusal(new() { FailingShots = 1 }));
        Assert.Contains("Allow more time", Refusal(new() { MaxShots = 1, Seed = 1 }, 1e-4));

        static string Refusal(BudgetOptions options, double noise = 1) => Assert.Throws<InvalidInputException>(() =>
            ErrorBudget.OfModel(Text([.. Errors.Select(at => at with { P = noise * at.P })]), Vote, options)).Message;
    }

    [Fact]
    public void TheFigureNamesEachSourceAsText()
    {
        using var folder = new ScratchFolder();
        string text = Text(Errors).Replace("[left]", @"[<a> & \Cb]", StringComparison.Ordinal);
        ErrorBudget.OfModel(text, Vote, new() { Shots = 5000, Seed = 1 }).Plot(folder["bars.svg"]);
        string words = System.Xml.Linq.XDocument.Load(folder["bars.svg"]).Root!.Value;
        Assert.All(["<a> & ]b", "untagged", "harmless"], name => Assert.Contains(name, words));
    }

    private static void AssertNear((string, double, string)[] errors, ErrorBudget budget, double widest) =>
        Assert.All(budget.Exponents, source =>
        {
            double width = source.High - source.Low;
            Assert.InRange(width, 0, widest);
            Assert.Equal(Exact(errors, source.Name), source.Best, width);
        });

    private static string Name(string tag) => tag.Length > 0 ? tag : "untagged";

    private static string Text((string Tag, double P, string Targets)[] errors) => string.Concat(errors.Select(error =>
        string.Create(CultureInfo.InvariantCulture, $"error[{error.Tag}]({error.P}) {error.Targets}\n")));

    private static double Exact((string, double, string)[] errors, string name)
    {
        const double Step = 1e-4;
        double At(double nats) => Math.Log(ExactRate(errors, tag => Name(tag) == name ? Math.Exp(nats) : 1));
        return (At(Step) - At(-Step)) / (2 * Step);
    }

    /// <summary>The vote fails when three or more bits flip, and each set of targets but the last is a bit.</summary>
    private static double ExactRate((string Tag, double P, string Targets)[] errors, Func<string, double> scale) =>
        Enumerable.Range(0, 1 << errors.Length)
            .Where(set => errors.Where((error, index) => (set >> index & 1) == 1 && error.Targets != "D4")
                .CountBy(error => error.Targets).Count(bit => bit.Value % 2 == 1) >= 3)
            .Sum(set => errors.Select(error => error.P * scale(error.Tag))
                .Select((p, index) => (set >> index & 1) == 1 ? p : 1 - p).Aggregate((all, next) => all * next));
}

using System.Globalization;

namespace DemDecoding.Tests;

public sealed class ModelParserTests
{
    [Fact]
    public void GeneratedModelsMeanWhatTheyWereWrittenToMean()
    {
        for (int seed = 0; seed < 2000; seed++)
        {
            var model = new RandomModel(seed);
            model.Meaning.AssertIs(DetectorErrorModel.Parse(model.Text));
        }
    }

    [Fact]
    public void EveryProbabilityIsReadExactlyHoweverManyThereAre()
    {
        var random = new Random(1);
        double[] distinct = [.. Enumerable.Range(0, 5000).Select(_ => random.NextDouble())];
        double[] priors = random.GetItems(distinct, 20_000);
        string text = string.Concat(
            priors.Select((p, index) => string.Create(CultureInfo.InvariantCulture, $"error({p}) D{index}\n")));
        Assert.Equal(priors, DetectorErrorModel.Parse(text).Priors.ToArray());
    }

    [Fact]
    public void ALongListOfTargetsIsSortedAndCancelled()
    {
        var targets = Enumerable.Range(0, 300).Reverse().Concat(Enumerable.Range(0, 100)).Select(index => $" D{index}");
        var model = DetectorErrorModel.Parse("error(0.1)" + string.Concat(targets));
        Assert.Equal(Enumerable.Range(100, 200), model.CheckMatrix.Column(0).ToArray());
    }

    [Fact]
    public void DeclarationsMayNameSeveralTargets()
    {
        var model = DetectorErrorModel.Parse("detector D5 D6\nlogical_observable L1 L2");
        Assert.Equal((7, 3, 0), (model.DetectorCount, model.ObservableCount, model.MechanismCount));
    }

    [Theory]
    [InlineData("error(0.1) D0\nerror(1.5) D0", "line 2, column 7: a probability must be from 0 to 1. The line: 'error(1.5) D0'")]
    [InlineData("error(nan) D0", "expected a finite number but found 'nan)'")]
    [InlineData("error(1e999) D0", "finite")]
    [InlineData("error(0.1.2) D0", "finite")]
    [InlineData("error(0,01) D0", "a point, not a comma")]
    [InlineData("error D0", "one probability")]
    [InlineData("error(0.1 D0", "expected ',' or ')'")]
    [InlineData("error(0.1) ^ D0", "column 12: '^'")]
    [InlineData("error(0.1) D0 ^ ^ D1", "column 17: '^'")]
    [InlineData("error(0.1) D0 ^", "column 15: '^'")]
    [InlineData("error(0.1) D0D1", "expected a space")]
    [InlineData("error(0.1) D-1", "whole number")]
    [InlineData("error(0.1)\u00A0D0", @"\u00A0")]
    [InlineData("error[a(0.1) D0", "closing ']'")]
    [InlineData(@"error[\q](0.1) D0", "escapes")]
    [InlineData("detector L0", "takes detectors")]
    [InlineData("shift_detectors 1152921504606846976", "2^60")]
    [InlineData("repeat 2 {\nrepeat 2 {\n}", "line 1: this repeat block has no closing")]
    [InlineData("}", "closes no repeat")]
    [InlineData("QUBIT_COORDS(1, 1) 1", "Stim circuit")]
    [InlineData("DETECTOR rec[-1]", "Stim circuit")]
    [InlineData("0101\n", "file of shots")]
    [InlineData("\u0001\u0002", "binary")]
    public void FaultsAreNamedWithTheirPlace(string text, string words) => Assert.Contains(words, Refusal(text));

    [Theory]
    [InlineData("error(0.1) D5000000", "5000000 detectors")]
    [InlineData("error(0.1) L100000", "100000 observables")]
    [InlineData("repeat 5000001 {\nerror(0.1) D0\n}", "5000000 error mechanisms")]
    [InlineData("repeat 4000000 {\nerror(0.1) D0 D1 D2 D3 D4 D5 D6 D7\n}", "30000000 error targets")]
    [InlineData("repeat 1000000000000000000 {\nrepeat 1000000000000000000 {\nshift_detectors 99\n}\n}\ndetector D0", "detectors")]
    [InlineData("repeat 5000001 {\ndetector D0\nshift_detectors 1\n}", "5000000 detectors")]
    public void AModelPastALimitIsRefusedBeforeItIsUnrolled(string text, string limit)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Refusal(text);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Contains(limit, message);
        Assert.Contains("--raise_limits", message);
    }

    [Fact]
    public void LimitsAreExactAndCanBeRaised()
    {
        const string Text = "repeat 2 {\nrepeat 3 {\nerror(0.1) D0 L1\nshift_detectors 1\n}\n}";
        var exact = new ModelLimits
        {
            MaxDetectors = 6,
            MaxObservables = 2,
            MaxMechanisms = 6,
            MaxTargets = 12,
            MaxNesting = 2,
            MaxLineLength = 17,
        };
        Assert.Equal(6, DetectorErrorModel.Parse(Text, exact).MechanismCount);
        ModelLimits[] tooLow =
        [
            exact with { MaxDetectors = 5 }, exact with { MaxObservables = 1 }, exact with { MaxMechanisms = 5 },
            exact with { MaxTargets = 11 }, exact with { MaxNesting = 1 }, exact with { MaxLineLength = 16 },
        ];
        Assert.All(tooLow, limits => Assert.Contains("limit", Refusal(Text, limits)));
        Assert.All(tooLow, limits => Assert.Equal(6, DetectorErrorModel.Parse(Text, limits.Times(2)).MechanismCount));
    }

    [Fact]
    public void LoopsThatDoNothingAreNotRunAndDeepOnesNeedNoStack()
    {
        const int Depth = 100_000;
        string text = string.Concat(Enumerable.Repeat("repeat 1000000000000 {\ndetector D3\n", Depth)) + new string('}', Depth);
        Assert.Equal(4, DetectorErrorModel.Parse(text, new ModelLimits { MaxNesting = Depth }).DetectorCount);
    }

    [Fact]
    public void MatricesGiveTheSameModelAsText()
    {
        var model = DetectorErrorModel.FromMatrices(
            SparseBinaryMatrix.FromColumns(3, [[2, 0], [1], [0, 2], []]),
            SparseBinaryMatrix.FromColumns(2, [[0, 1], [], [1, 0], [1]]),
            [0.25, 0, 0.25, 0.1]);
        new FlatModel(3, 2, [new(0.375, ["D0", "D2", "L0", "L1"]), new(0.1, ["L1"])]).AssertIs(model);
        Assert.Contains("error 3 (counting from 0) flips L1", Assert.Single(model.Warnings));
    }

    private static string Refusal(string text, ModelLimits? limits = null) =>
        Assert.Throws<InvalidInputException>(() => DetectorErrorModel.Parse(text, limits)).Message;
}

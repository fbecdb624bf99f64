using DemDecoding.Contracts;
using DemDecoding.Sectors;

namespace DemDecoding.Tests;

public class WindowTests
{
    private const int PerRound = 4;

    public static TheoryData<string> Presets => ["fast", "accurate", "paper"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void AgreesWithADecoderBuiltForEachWindow(string preset)
    {
        var listed = ListedModel.Repetition(PerRound + 1, rounds: 17, 0.06);
        var options = DecoderOptions.FromPreset(preset).WithoutSums();
        var random = new Random(1);
        bool[][] shots = [.. Enumerable.Range(0, 40).Select(_ => listed.Events(listed.Sample(random)))];
        var answers = Answers.Of(new Decoder(listed.Model, options with { Windows = ByIndex(listed, 6, 4) }), shots);

        for (int shot = 0; shot < shots.Length; shot++)
        {
            int[] expected = PlainWindows(listed, options, shots[shot], 6 * PerRound, 4 * PerRound);
            Assert.Equal(expected, answers.Corrections[shot]);
            Assert.Equal(shots[shot], listed.Events(expected));
            Assert.Equal([listed.Flips(expected)], answers.Predictions[shot]);
            Assert.Equal(listed.Weight(expected), answers.Weights[shot], 1e-9);
        }
    }

    [Fact]
    public void MakesAtMostATenthMoreMistakesThanWholeDecoding()
    {
        var listed = ListedModel.Repetition(PerRound + 1, rounds: 40, 0.03);
        ShotBatch events = new(6000, listed.Model.DetectorCount), truth = new(6000, 1), predictions = new(6000, 1);
        new ModelSampler(listed.Model, seed: 1).Sample(events, truth);
        new Decoder(listed.Model).DecodeBatch(events, predictions);
        int whole = predictions.CountDifferentShots(truth);

        new Decoder(listed.Model, DecoderOptions.Fast with { Windows = ByIndex(listed, 10, 5) })
            .DecodeBatch(events, predictions);
        Assert.InRange(whole, 200, 2000);
        Assert.InRange(predictions.CountDifferentShots(truth), 0, 1.1 * whole);
    }

    [Fact]
    public void OneWindowIsWholeDecoding()
    {
        var surface = new Fixture("surface-d7");
        bool[][] shots = Answers.Unpack(surface.Events.Slice(0, 100));
        var windowed = new Decoder(surface.Model, DecoderOptions.Fast with { Windows = new(8, 8) });
        Assert.Equal(
            Answers.Of(new Decoder(surface.Model), shots).Corrections, Answers.Of(windowed, shots).Corrections);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(5, 2)]
    [InlineData(7, 6)]
    public void NestedLoopsDecodeAsTheirUnrolledText(int window, int commit)
    {
        const string Round = """
            error(0.1) D0 L0
            error(0.8) D0 D1
            error(0.1) D1
            error(0.05) D1 D3
            error(0.6) D0 D2
            error(0.7) L0
            detector(0, 0) D0
            detector(1, 0) D1
            shift_detectors(0, 1) 2

            """;
        const string Extra = "error(0.02) D0 D3 L1\n", End = "error(0.1) D0\nerror(0.1) D1\ndetector(0, 0) D0 D1\n";
        static string Times(int count, string text) => string.Concat(Enumerable.Repeat(text, count));
        var flat = DetectorErrorModel.Parse(Round + Times(5, Extra + Times(3, Round)) + End);
        var rolled = DetectorErrorModel.Parse(
            $"repeat 1 {{\n{Round}}}\nrepeat 5 {{\n{Extra}repeat 3 {{\n{Round}}}\nrepeat 0 {{\n{Round}}}\n}}\n{End}",
            new ModelLimits { KeepsLoopsRolled = true });
        ShotBatch events = new(50, flat.DetectorCount), truth = new(50, 2);
        new ModelSampler(flat, seed: 1).Sample(events, truth);

        var options = DecoderOptions.Fast with { Windows = new(window, commit) };
        bool[][] shots = Answers.Unpack(events);
        var expected = Answers.Of(new Decoder(flat, options), shots);
        var actual = Answers.Of(new Decoder(rolled, options), shots);
        Assert.Equal(expected.Corrections, actual.Corrections);
        Assert.Equal(expected.Predictions, actual.Predictions);
        foreach (var (shot, errors, prediction) in shots.Zip(actual.Corrections, actual.Predictions))
        {
            int[] targets = [.. errors.SelectMany(error => flat.Rolled.Stored.Targets(error).ToArray())];
            Assert.Equal(shot, shot.Select((_, detector) => targets.Count(detector) % 2 == 1));
            Assert.Equal(prediction, prediction.Select((_, observable) => targets.Count(~observable) % 2 == 1));
        }
    }

    [Fact]
    public void AModelTooLongToUnrollHasFewDistinctWindows()
    {
        string text = $"repeat 200000 {{\n{string.Concat(Enumerable.Repeat("error(0.001) D0 D1\n", 30))}"
            + "error(0.001) D0 L0\ndetector(0) D0\nshift_detectors(1) 1\n}\ndetector(0) D0";
        Assert.Throws<InvalidInputException>(() => DetectorErrorModel.Parse(text));
        var model = DetectorErrorModel.Parse(text, new ModelLimits { KeepsLoopsRolled = true });
        var decoder = new Decoder(model, DecoderOptions.Fast with { Windows = new(10, 5) });

        Assert.Equal(2, decoder.Plan.Windows.DistinctBy(window => window.Section).Count());
        var events = new bool[200_001];
        events[150_003] = true;
        Assert.Equal([150_003 * 31 + 30], decoder.DecodeDetailed(events).Mechanisms);
        Assert.Contains("limit of 5000000", Assert.Throws<InvalidInputException>(() => model.CheckMatrix).Message);
    }

    [Theory]
    [InlineData("D0 D1 L0", "D2 D5")]
    [InlineData("D0 D3 D4 L0", "D2")]
    [InlineData("D3 D4 L0", "D2 D5")]
    [InlineData("D0 D1 L0", "D2 D5 L1")]
    public void AWindowKeepsItsSectorsWhereItCutsAYError(string x, string z)
    {
        var model = DetectorErrorModel.Parse($$"""
            repeat 12 {
                error(0.01) {{x}}
                error(0.01) {{z}}
                error(0.01) {{x}} ^ {{z}}
                error(0.01) D0 D3
                detector(0) D0
                detector(0) D1
                detector(0) D2
                shift_detectors(1) 3
            }
            detector(0) D0
            detector(0) D1
            detector(0) D2
            """);

        var decoder = new Decoder(model, DecoderOptions.Fast with { Windows = new(4, 2) });
        Assert.All(decoder.Plan.Windows, window =>
        {
            var problem = window.Section.Plain.Problem;
            var sectors = new SectorFinder(problem, problem.Priors, Tuning.Fast.HeraldRatio);
            int[] sectorOf = [.. Enumerable.Range(0, window.Section.DetectorCount).Select(sectors.SectorOf)];
            Assert.Empty(sectorOf.Where((_, detector) => detector % 3 == 2)
                .Intersect(sectorOf.Where((_, detector) => detector % 3 != 2)));
        });
    }

    [Fact]
    public void EqualWindowsOfAFlatModelShareTheirTables()
    {
        var listed = ListedModel.Repetition(PerRound + 1, rounds: 100, 0.01);
        var decoder = new Decoder(listed.Model, DecoderOptions.Fast with { Windows = ByIndex(listed, 10, 5) });
        Assert.Equal(2, decoder.Plan.Windows.DistinctBy(window => window.Section).Count());
    }

    [Fact]
    public void DetectorsNeedNotBeNumberedInTheOrderOfTheirRounds()
    {
        // Rounds count down, and go up in tens.
        const int Rounds = 20;
        static int Renumbered(int detector) => (Rounds - 1 - detector / PerRound) * PerRound + detector % PerRound;
        var listed = ListedModel.Repetition(PerRound + 1, Rounds, 0.05);
        var backward =
            new ListedModel(listed.Errors.Select(e => e with { Detectors = [.. e.Detectors.Select(Renumbered)] }));
        var random = new Random(2);
        int[][] faults = [.. Enumerable.Range(0, 60).Select(_ => listed.Sample(random))];

        var rounds = Enumerable.Range(0, Rounds * PerRound).Select(detector => Renumbered(detector) / PerRound * 10);
        var decoder =
            new Decoder(backward.Model, DecoderOptions.Fast with { Windows = new(6, 3, detectorRounds: rounds) });
        var inOrder = new Decoder(listed.Model, DecoderOptions.Fast with { Windows = ByIndex(listed, 6, 3) });
        Assert.Equal(
            Answers.Of(inOrder, [.. faults.Select(listed.Events)]).Corrections,
            Answers.Of(decoder, [.. faults.Select(backward.Events)]).Corrections);
        Assert.Equal([76, 77, 78, 79], decoder.OpenStream().DetectorsOf(0));
    }

    [Fact]
    public void AStreamCommitsAsItGoesAndEndsWithTheBatchsPrediction()
    {
        var listed = ListedModel.Repetition(PerRound + 1, rounds: 14, 0.08);
        var decoder = new Decoder(listed.Model, DecoderOptions.Fast with { Windows = ByIndex(listed, 6, 3) });
        var random = new Random(3);
        bool[][] shots = [.. Enumerable.Range(0, 30).Select(_ => listed.Events(listed.Sample(random)))];
        foreach (var (shot, correction) in shots.Zip(Answers.Of(decoder, shots).Corrections))
        {
            var stream = decoder.OpenStream();
            List<int> committed = [];
            foreach (bool[] round in shot.Chunk(PerRound))
            {
                Assert.False(stream.IsFinished);
                stream.Push(round);
                committed.Add(stream.RoundsCommitted);
                var settled = correction.Where(error => listed.Errors[error].Detectors[0] / PerRound < committed[^1]);
                Assert.Equal(listed.Flips(settled), stream.Observables[0]);
            }

            Assert.Equal([0, 0, 0, 0, 0, 3, 3, 3, 6, 6, 6, 9, 9, 14], committed);
            Assert.Equal(decoder.Decode(shot), stream.Observables);
        }
    }

    [Fact]
    public void AStreamRefusesPartOfARoundAndLosesNothing()
    {
        var listed = ListedModel.Repetition(PerRound + 1, rounds: 8, 0.01);
        var stream =
            new Decoder(listed.Model, DecoderOptions.Fast with { Windows = ByIndex(listed, 4, 2) }).OpenStream();
        bool[] shot = listed.Events([0]);
        Assert.Contains(
            "has 4 detectors", Assert.Throws<ArgumentException>(() => stream.Push(shot.AsSpan(0, 6))).Message);
        stream.Push(shot);
        Assert.Equal((true, true), (stream.IsFinished, stream.Observables[0]));
        Assert.Contains("finished", Assert.Throws<ArgumentException>(() => stream.Push(new bool[4])).Message);
        Assert.Throws<InvalidOperationException>(new Decoder(listed.Model).OpenStream);
    }

    [Theory]
    [InlineData("error(0.1) D0 D3", null, "Error 0 (counting from 0) reaches from round 0 to round 3")]
    [InlineData("error(0.1) D0\nerror(0.1) D9", null, "D6 has no coordinates")]
    [InlineData("error(0.1) D0", 2, "D0 has no coordinate 2")]
    public void RefusesAModelThatCannotBeCut(string errors, int? coordinate, string cause)
    {
        var model = DetectorErrorModel.Parse(errors + "\nrepeat 6 {\ndetector(7, 0) D0\nshift_detectors(0, 1) 1\n}");
        var options = DecoderOptions.Fast with { Windows = new(4, 2, coordinate) };
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => new Decoder(model, options)).Message);
    }

    [Fact]
    public void TakesTheRoundFromTheChosenCoordinateAndFindsNoGaps()
    {
        var model =
            DetectorErrorModel.Parse("repeat 30 {\nerror(0.1) D0 L0\ndetector(0, 5) D0\nshift_detectors(0.1) 1\n}");
        var decoder = new Decoder(model, DecoderOptions.Fast with { Windows = new(2, roundCoordinate: 0) });
        Assert.Equal(Enumerable.Range(10, 10), decoder.OpenStream().DetectorsOf(1));
        Assert.EndsWith("window=2 commit=1 round_coordinate=0", decoder.Options.ToString());
        Assert.Throws<ArgumentException>(() => decoder.DecodeBatch(new(1, 30), new(1, 1), new double[1]));
    }

    internal static SlidingWindows ByIndex(ListedModel listed, int window, int commit) =>
        new(window, commit, detectorRounds: Enumerable.Range(0, listed.Model.DetectorCount).Select(d => d / PerRound));

    /// <summary>Sliding windows in the plainest way, counted in detectors.</summary>
    private static int[] PlainWindows(ListedModel listed, DecoderOptions options, bool[] shot, int window, int commit)
    {
        List<int> committed = [];
        for (int start = 0, end = 0; end < shot.Length; start += commit)
        {
            end = Math.Min(start + window, shot.Length);
            int[] held = [.. listed.Errors.Index().Where(e => e.Item.Detectors[0] >= start && e.Item.Detectors[0] < end)
                .Select(e => e.Index)];
            var part = new ListedModel(held.Select(error => listed.Errors[error] with
            {
                Detectors = [.. listed.Errors[error].Detectors.Where(d => d < end).Select(d => d - start)],
            }));
            bool[] left = [.. shot.Zip(listed.Events(committed), (first, second) => first != second)];
            var chosen = Answers.Of(new Decoder(part.Model, options), [left[start..end]]).Corrections[0];
            committed.AddRange(chosen.Select(error => held[error])
                .Where(error => end == shot.Length || listed.Errors[error].Detectors[0] < start + commit));
        }

        return [.. committed.Order()];
    }
}

using System.Text.RegularExpressions;
using DemDecoding.Shots;

namespace DemDecoding.Tests;

/// <summary>How rounds and errors are numbered, and what a stream keeps of a push.</summary>
public sealed class RoundTests
{
    private static readonly DecoderOptions Windowed = DecoderOptions.Fast with { Windows = new SlidingWindows(4, 2) };

    [Theory]
    [InlineData("x, y, t, 0")]
    [InlineData("x, y, t, x")]
    [InlineData("t, x, y, 3")]
    [InlineData("x, y, t, e")]
    [InlineData("x, y, 0, t")]
    [InlineData("x, y, t, x, y, t")]
    public void TimeIsFoundAmongLabels(string layout) =>
        Assert.Equal(Enumerable.Range(0, 6).Select(round => 4 * round), FirstDetectors(Flat(layout)));

    [Theory]
    [InlineData("x, y, t, i", "2 and 3 (counting from 0) all rise")]
    [InlineData("x, y, 0, 1", "none rises")]
    public void UnclearTimeIsAskedFor(string layout, string cause)
    {
        string message = Assert.Throws<InvalidInputException>(() => FirstDetectors(Flat(layout))).Message;
        Assert.Contains(cause, message);
        Assert.Contains("round_coordinate", message);
    }

    [Fact]
    public void TimeIsWhatALoopShifts() => Assert.Equal(
        [0, 2, 4],
        FirstDetectors("repeat 3 {\ndetector(5,0,1) D0\ndetector(3,0,0) D1\nshift_detectors(0,1) 2\n}"));

    [Fact]
    public void WindowsThatCutNothingAreWarnedOf()
    {
        Assert.Contains("1 round(s), so one window", Assert.Single(Build(Flat("x, y, 0")).Warnings));
        Assert.Empty(Build(Flat("x, y, t")).Warnings);
    }

    [Fact]
    public void ACancelledPushLeavesTheStreamAsItWas()
    {
        var fixture = new Fixture("surface-d5");
        var decoder = new Decoder(fixture.Model, Windowed);
        for (int index = 0; index < 200; index++)
        {
            bool[] shot = [.. Enumerable.Range(0, 120).Select(detector => fixture.Events[index, detector])];
            var stream = decoder.OpenStream();
            foreach (var rounds in new[] { 0..36, 36..84, 84..120 })
            {
                int taken = stream.RoundsTaken;
                if (taken > 0)
                    Assert.ThrowsAny<OperationCanceledException>(() => stream.Push(shot.AsSpan(rounds), new(true)));
                Assert.Equal(taken, stream.RoundsTaken);
                stream.Push(shot.AsSpan(rounds));
            }

            Assert.Equal(decoder.Decode(shot), stream.Observables);
        }
    }

    [Fact]
    public void EachNumberingIndexesItsOwnPriors()
    {
        var model = DetectorErrorModel.Parse("error(0) D1\nerror(0.01) D0 L0\nerror(0.01) D0 L0\nerror(0.05) D0 D1");
        int error = Assert.Single(new Decoder(model).DecodeDetailed([true, true]).Errors);
        int column = Assert.Single(model.ColumnsOf([error]));
        Assert.Equal((3, 1, 0.05, 0.05), (error, column, model.ErrorPriors[error], model.ColumnPriors[column]));
        Assert.Empty(model.ColumnsOf([0, 1, 2]));
    }

    [Fact]
    public void AMaskIsNoListOfNumbers()
    {
        byte[] header = [.. "{'descr': '|b1', 'fortran_order': False, 'shape': (2,), }\n"u8];
        var file = new MemoryStream([.. NpyReader.Signature, 1, 0, (byte)header.Length, 0, .. header, 1, 0]);
        Assert.Contains("flatnonzero", Assert.Throws<InvalidInputException>(() => IntegerList.Read(file, "m")).Message);
    }

    /// <summary>Six rounds of four detectors. The label i is the index, and e marks the last round.</summary>
    private static string Flat(string layout) => string.Concat(Enumerable.Range(0, 24).Select(index =>
    {
        string place = Regex.Replace(layout, "[a-z]", letter => letter.Value switch
        {
            "x" => $"{index % 2}",
            "y" => $"{index / 2 % 2}",
            "t" => $"{index / 4}",
            "e" => $"{index / 20}",
            _ => $"{index}",
        });
        return $"detector({place}) D{index}\n";
    }));

    private static Decoder Build(string detectors) =>
        new(DetectorErrorModel.Parse($"error(0.1) D0 L0\n{detectors}"), Windowed);

    private static int[] FirstDetectors(string detectors)
    {
        var stream = Build(detectors).OpenStream();
        return [.. Enumerable.Range(0, stream.RoundCount).Select(round => stream.DetectorsOf(round)[0])];
    }
}

using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Tests;

public sealed class TextInputTests
{
    private static readonly string[] Lines = ["error(0.1) D0", "", "# Größe", new('x', 200_000), "last"];

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void LinesAreTheSameHoweverTheyWereSaved(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (var (between, last) in new[] { ("\n", "\n"), ("\n", ""), ("\r\n", "\r\n"), ("\r", "\r") })
        {
            byte[] bytes =
                [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(string.Join(between, Lines) + last)];
            Assert.Equal(Lines, Read(bytes));
            Assert.Equal(Lines, Read(ShotFiles.Gzip(bytes)));
        }
    }

    [Fact]
    public void GzipFilesJoinedEndToEndAreAllRead() =>
        Assert.Equal(["a", "b"], Read([.. ShotFiles.Gzip("a\n"u8.ToArray()), .. ShotFiles.Gzip("b\n"u8.ToArray())]));

    [Fact]
    public void GzipThatIsCutOrDamagedIsRefused()
    {
        byte[] packed = ShotFiles.Gzip("error(0.1) D0\nerror(0.2) D1\n"u8.ToArray());
        for (int length = 3; length < packed.Length; length++)
            Assert.Throws<InvalidInputException>(() => Read(packed[..length]));
        packed[^6] ^= 1;
        Assert.Throws<InvalidInputException>(() => Read(packed));
    }

    [Fact]
    public void ADamagedSecondGzipMemberIsNotDropped()
    {
        byte[] first = ShotFiles.Gzip("a\n"u8.ToArray()), second = ShotFiles.Gzip("b\n"u8.ToArray());
        for (int length = 1; length < second.Length; length++)
            Assert.Throws<InvalidInputException>(() => Read([.. first, .. second[..length]]));
        Assert.Throws<InvalidInputException>(() => Read([.. first, .. "plain text\n"u8]));
    }

    private static List<string> Read(byte[] bytes)
    {
        using var input = new TextInput(new ShotFiles.Trickle(bytes), "in");
        List<string> lines = [];
        while (input.ReadLine() is { } line)
            lines.Add(line);
        return lines;
    }
}

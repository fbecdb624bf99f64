using System.Text;
using CsCheck;
using DemDecoding.Shots;

namespace DemDecoding.Tests;

public sealed class ShotFormatTests
{
    [Fact]
    public void EveryFormatGivesBackWhatWasWritten()
    {
        var cases = Gen.Select(
            Gen.Enum<ShotFormat>(), Gen.Int[1, 600], Gen.Int[0, 70], Gen.Int[0, 130], Gen.Int[0, 10].Select(
                step => Math.Pow(step / 10.0, 3)),
            Gen.Int[1, 100], Gen.Bool);
        var random = new PCG(1, 1);
        for (int seed = 0; seed < 300; seed++)
        {
            var (format, detectors, observables, count, density, batch, gzip) = cases.Generate(random, null, out _);
            var shots = ShotFiles.Random(
                format == ShotFormat.Ptb64 ? count & ~63 : count, detectors + observables, density, seed);
            byte[] bytes = ShotFiles.Write(shots, format, observables, batch);
            var read = ShotFiles.Read(gzip ? ShotFiles.Gzip(bytes) : bytes, format, detectors, observables);
            Assert.Equal(0, shots.CountDifferentShots(read));
        }
    }

    [Theory]
    [InlineData(ShotFormat.ZeroOne, "0100000001\n0000000000\n")]
    [InlineData(ShotFormat.B8, "\u0002\u0002\0\0")]
    [InlineData(ShotFormat.R8, "\u0001\u0007\0\u000A")]
    [InlineData(ShotFormat.Hits, "1,9\n\n")]
    [InlineData(ShotFormat.Dets, "shot D1 L1\nshot\n")]
    public void WritesAsDocumentedAndIgnoresPadding(ShotFormat format, string expected)
    {
        var shots = new ShotBatch(new byte[] { 2, 0xF2, 0, 0x04 }, 2, 10);
        Assert.Equal(expected, Encoding.ASCII.GetString(ShotFiles.Write(shots, format, observables: 2)));
    }

    [Fact]
    public void StreamingAllocatesNothingForAShot()
    {
        var batch = ShotFiles.Random(64, 100, 0.05);
        var many = ShotFiles.Random(64 * 200, 100, 0.05);
        foreach (var format in Enum.GetValues<ShotFormat>())
        {
            using var reader = new ShotReader(new MemoryStream(ShotFiles.Write(many, format)), format, 100, 0);
            using var writer = new ShotWriter(Stream.Null, format, 100, 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            while (reader.Read(batch) > 0)
                writer.Write(batch);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, many.ShotCount);
            Assert.Equal(many.ShotCount, reader.ShotsRead);
        }
    }

    [Fact]
    public void ShotsWiderThanTheBuffersSurvive()
    {
        var shots = ShotFiles.Random(2, 600_001, 0.01);
        foreach (var format in Enum.GetValues<ShotFormat>().Except([ShotFormat.Ptb64]))
        {
            using var reader = new ShotReader(new MemoryStream(ShotFiles.Write(shots, format)), format, 600_001, 0);
            Assert.Equal(0, shots.CountDifferentShots(reader.ReadToEnd()));
        }
    }

    [Theory]
    [InlineData(ShotFormat.ZeroOne, "# two\n 0110\t# first\n0000 \n\n\n")]
    [InlineData(ShotFormat.Hits, "# two\n3, 2 ,1,3\n \n")]
    [InlineData(ShotFormat.Dets, "\nSHOT\td2  D1 # first\n\n shot")]
    public void TextMayBeUntidy(ShotFormat format, string text) =>
        Assert.Equal([6, 0], ShotFiles.Read(Encoding.UTF8.GetBytes(text), format, 4).Bytes.ToArray());

    [Theory]
    [InlineData(ShotFormat.ZeroOne, "0000\n010\n", "line 2: expected 4 bits but found 3")]
    [InlineData(ShotFormat.ZeroOne, "0000\n\n0000\n", "line 3: a blank line")]
    [InlineData(ShotFormat.ZeroOne, "00x0\n", "line 1, column 3: expected 0 or 1")]
    [InlineData(ShotFormat.ZeroOne, "1,3\n", "looks like the hits format")]
    [InlineData(ShotFormat.ZeroOne, "shot D0\n", "looks like the dets format")]
    [InlineData(ShotFormat.Hits, "0001\n", "looks like the 01 format")]
    [InlineData(ShotFormat.Hits, "1,\n", "expected a whole number")]
    [InlineData(ShotFormat.Hits, "1 2\n", "expected a comma")]
    [InlineData(ShotFormat.Hits, "4\n", "'4' is out of range")]
    [InlineData(ShotFormat.Hits, "18446744073709551617\n", "out of range")]
    [InlineData(ShotFormat.Hits, "#\u0001\u0002\u0001", "binary")]
    [InlineData(ShotFormat.Dets, "shot D1 D1\n", "'D1' is named twice")]
    [InlineData(ShotFormat.Dets, "shot L0\n", "0 observables")]
    [InlineData(ShotFormat.Dets, "shot M0\n", "such as D0 or L0")]
    [InlineData(ShotFormat.Dets, "shotD0\n", "expected a space")]
    [InlineData(ShotFormat.B8, "\u0001\u0010", "shot 1 (counting from 0): expected 4 bits")]
    [InlineData(ShotFormat.R8, "\u0004\u0001", "ends within shot 1")]
    [InlineData(ShotFormat.R8, "\u0005", "expected 4 bits")]
    [InlineData(ShotFormat.Ptb64, "\0\0\0\0\0\0\0\0", "take 32 bytes")]
    public void BadShotsAreNamed(ShotFormat format, string text, string words) =>
        Assert.Contains(words, Refusal(Encoding.Latin1.GetBytes(text), format, 4));

    [Fact]
    public void TextIsNeverTakenForBinaryNorBinaryForText()
    {
        ShotFormat[] text = [ShotFormat.ZeroOne, ShotFormat.Hits, ShotFormat.Dets];
        foreach (int bits in new[] { 8, 24, 5000 })
        {
            var shots = ShotFiles.Random(64, bits, 0.1);
            foreach (var (written, other) in text.SelectMany(_ => Enum.GetValues<ShotFormat>().Except(text), (a, b) => (a, b)))
            {
                byte[] bytes = ShotFiles.Write(shots, written);
                byte[] wide = [0xFF, 0xFE, .. Encoding.Convert(Encoding.ASCII, Encoding.Unicode, bytes)];
                foreach (byte[] saved in new[] { bytes, wide, ShotFiles.Gzip(bytes) })
                    Assert.Contains($"text in the {written.Name()} format", Refusal(saved, other, bits));
                Assert.Contains("binary", Refusal(ShotFiles.Write(shots, other), written, bits));
            }
        }
    }

    [Theory]
    [InlineData("1F8B08000000000000030000")]
    [InlineData("1F8B0800")]
    [InlineData("1F8B08080102030405060708090A")]
    [InlineData("EFBBBF000001")]
    [InlineData("FFFE30003100")]
    [InlineData("FEFF0030")]
    [InlineData("300A")]
    public void BinaryShotsMayBeginLikeGzipOrText(string hex)
    {
        byte[] bytes = Convert.FromHexString(hex), longer = [.. bytes, .. ShotFiles.Random(500, 16, 0.05).Bytes.Span];
        Assert.Equal(bytes, ShotFiles.Read(bytes, ShotFormat.B8, 16).Bytes.ToArray());
        Assert.Equal(longer, ShotFiles.Read(longer, ShotFormat.B8, 16).Bytes.ToArray());
    }

    [Fact]
    public void GzippedShotsThatAreCutShortAreRefused()
    {
        byte[] packed = ShotFiles.Gzip(ShotFiles.Random(400, 8, 0.5).Bytes.ToArray());
        for (int length = 100; length < packed.Length; length++)
            Assert.Contains("gzip", Refusal(packed[..length], ShotFormat.B8, 8));
    }

    [Fact]
    public void AFileOfTheWrongSizeIsRefusedBeforeAnyShotIsRead() => Assert.Contains(
        "100001 bytes",
        Assert.ThrowsAny<InvalidInputException>(() => new ShotReader(new MemoryStream(new byte[100_001]), ShotFormat.B8, 16, 0)).Message);

    [Fact]
    public void AFileAppearsOnlyWhenComplete()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("shots", "old");
        using (var writer = ShotWriter.Create(path, ShotFormat.Ptb64, 3, 0))
        {
            writer.Write(new ShotBatch(65, 3));
            Assert.Contains("multiple of 64", Assert.Throws<InvalidInputException>(writer.Complete).Message);
        }

        Assert.Equal("old", folder.Read(Assert.Single(folder.Names)));
        using (var writer = ShotWriter.Create(path, ShotFormat.ZeroOne, 3, 0))
        {
            writer.Write(new ShotBatch(1, 3));
            writer.Complete();
        }

        Assert.Equal("000\n", folder.Read(Assert.Single(folder.Names)));
    }

    [Fact]
    public void AppendedObservablesComeOffAtAnyBit()
    {
        foreach (var (detectors, observables) in new[] { (0, 3), (5, 0), (5, 2), (8, 1), (7, 9), (13, 70) })
        {
            var both = ShotFiles.Random(20, detectors + observables, 0.5);
            ShotBatch events = new(20, detectors), flips = new(20, observables);
            AppendedObservables.Split(both, events, flips);
            for (int shot = 0; shot < 20; shot++)
            {
                for (int bit = 0; bit < both.BitsPerShot; bit++)
                    Assert.Equal(both[shot, bit], bit < detectors ? events[shot, bit] : flips[shot, bit - detectors]);
            }

            Assert.Equal(events.Bytes.ToArray(), ShotFiles.Write(events, ShotFormat.B8));
            Assert.Equal(flips.Bytes.ToArray(), ShotFiles.Write(flips, ShotFormat.B8));
        }
    }

    private static string Refusal(byte[] bytes, ShotFormat format, int bits) =>
        Assert.ThrowsAny<InvalidInputException>(() => ShotFiles.Read(bytes, format, bits)).Message;
}

using System.Security.Cryptography;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class RevisionTests : ExperimentTests
{
    [Fact]
    public void TheRevisionChangesWithTheAnswers()
    {
        DecoderOptions[] presets = [DecoderOptions.Fast, DecoderOptions.Accurate, DecoderOptions.Paper];
        var windowed = DecoderOptions.Fast with { Windows = new SlidingWindows(4, 2) };
        byte[] answers =
        [
            .. presets.SelectMany(preset => Answers("surface-d3", preset, 4096)),
            .. presets.Append(windowed).SelectMany(options => Answers("surface-d5", options, 2048)),
            .. presets.SelectMany(preset => Answers("surface-d7", preset, 256)),
            .. CodeAnswers(),
        ];
        string fingerprint = Convert.ToHexStringLower(SHA256.HashData(answers))[..8];
        string[] current = DecoderRevision.Current.Split('-');
        Assert.True(
            current[1] == fingerprint,
            $"The answers changed. Set DecoderRevision.Current to \"{int.Parse(current[0], null) + 1}-{fingerprint}\".");
    }

    [Fact]
    public void RowsOfAnotherRevisionAreNeverAddedTo()
    {
        string[] files = ["--dems", Model, "--out", Folder["s.csv"]];
        Run("sweep --max_shots 100", files).Succeeds();
        string id = Rows("s.csv")[0].StrongId;
        Folder.Write("s.csv", Folder.Read("s.csv").Replace(DecoderRevision.Current, "0-old").Replace(id, "old"));

        Assert.Contains("revision=0-old", Run("sweep --max_shots 100", files).Error);
        Assert.Equal(["old", id], Rows("s.csv").Select(row => row.StrongId));
    }

    /// <summary>The predictions, and the gaps to half a nat.</summary>
    private static byte[] Answers(string fixture, DecoderOptions options, int count)
    {
        var model = DetectorErrorModel.Load(Repository.Fixture(fixture, "model.dem"));
        using var reader = ShotReader.Open(Repository.Fixture(fixture, "dets.b8"), ShotFormat.B8, model.DetectorCount, 0);
        var predictions = new ShotBatch(count, model.ObservableCount);
        var gaps = new double[options.Windows is null ? count : 0];
        new Decoder(model, options).DecodeBatch(reader.ReadToEnd().Slice(0, count), predictions, gaps);
        return [.. predictions.Bytes.Span, .. gaps.Select(gap => (byte)Math.Min(2 * gap, byte.MaxValue))];
    }

    private static byte[] CodeAnswers()
    {
        var code = CodeFamily.Named("toric").WithDistance(6);
        var source = new CodeShotSource(code, PauliNoise.Biased(code.QubitCount, 0.15, 0.5));
        ShotBatch syndromes = new(512, source.DetectorCount), flips = new(512, source.ObservableCount);
        source.Sample(seed: 1, syndromes, flips);
        source.CreateDecoder(CodeDecoderOptions.Adosd4).Decode(syndromes, flips, default);
        return flips.Bytes.ToArray();
    }
}

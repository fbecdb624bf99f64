using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using DemDecoding.Shots;

namespace DemDecoding.Tests;

/// <summary>Our parser and formats against Stim's own, in the Python that DEMDEC_PYTHON names.</summary>
public sealed partial class RealStimTests
{
    [Fact]
    public void GeneratedModelsMeanWhatTheyMeanToStim()
    {
        string[] texts = [.. Enumerable.Range(0, 1000).Select(seed => new RandomModel(seed).Text)];
        foreach (var (text, meaning) in texts.Zip(Ask<FlatModel?>(texts)))
        {
            Assert.True(meaning is not null, $"Stim refuses:\n{text}");
            meaning.AssertIs(DetectorErrorModel.Parse(text));
        }
    }

    [Fact]
    public void ModelsWithATypoAreReadOrRefusedAsStimDoes()
    {
        const string Typos = " \n\t(){}[]^#,.-+\\01eDLx";
        var random = new Random(1);
        string[] texts = [.. Enumerable.Range(0, 4000).Select(seed =>
        {
            string text = new RandomModel(seed).Text.Replace("\r\n", "\n") + "\n";
            int place = random.Next(text.Length);
            return text.Remove(place, random.Next(2)).Insert(
                place, Typos.Substring(random.Next(Typos.Length), random.Next(2)));
        })];

        List<string> disputed = [];
        var meanings = Ask<FlatModel?>(texts);
        foreach (var (text, meaning) in texts.Zip(meanings))
        {
            try
            {
                var model = DetectorErrorModel.Parse(text);
                meaning?.AssertIs(model);
                if (meaning is null && !OurLeniencies().IsMatch(text))
                    disputed.Add($"Only Stim refuses:\n{text}");
            }
            catch (InvalidInputException error) when (meaning is not null)
            {
                disputed.Add($"Only we refuse: {error.Message}");
            }
            catch (InvalidInputException)
            {
                // Both refuse it.
            }
        }

        Assert.True(disputed.Count == 0, string.Join("\n", disputed.OrderBy(text => text.Length).Take(12)));
        Assert.InRange(meanings.Count(meaning => meaning is null), 500, 3500);
    }

    [Fact]
    public void StimReadsWhatWeWriteAndWeReadWhatStimWrites()
    {
        var cases = (
            from format in Enum.GetValues<ShotFormat>()
            from size in new (int Detectors, int Observables)[] { (1, 0), (0, 3), (8, 1), (63, 2), (255, 0), (256, 0), (510, 70) }
            from density in new[] { 0, 0.004, 0.3, 1 }
            select (format, size.Detectors, size.Observables, Shots: ShotFiles.Random(128, size.Detectors + size.Observables, density)))
            .ToList();

        var readByStim = Ask<byte[]>(cases.Select(each => new Conversion(
            ShotFiles.Write(each.Shots, each.format, each.Observables), each.format.Name(), "b8", each.Detectors, each.Observables)));
        var writtenByStim = Ask<byte[]>(cases.Select(each => new Conversion(
            each.Shots.Bytes.ToArray(), "b8", each.format.Name(), each.Detectors, each.Observables)));

        foreach (var ((format, detectors, observables, shots), read, written) in cases.Zip(readByStim, writtenByStim))
        {
            Assert.Equal(shots.Bytes.ToArray(), read);
            Assert.Equal(written, ShotFiles.Write(shots, format, observables));
            Assert.Equal(
                shots.Bytes.ToArray(), ShotFiles.Read(written, format, detectors, observables).Bytes.ToArray());
        }
    }

    private static T[] Ask<T>(IEnumerable<object> questions)
    {
        string script = Path.Join(Repository.Root, "tests", "DemDecoding.Tests", "Formats", "stim_answers.py");
        using var process = Process.Start(new ProcessStartInfo(Peers.RequireStim(), [script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        JsonSerializer.Serialize(process.StandardInput.BaseStream, questions);
        process.StandardInput.Close();
        var answers = JsonSerializer.Deserialize<T[]>(process.StandardOutput.BaseStream)!;
        Assert.Equal(questions.Count(), answers.Length);
        return answers;
    }

    /// <summary>A declaration of several targets, which Stim's documentation allows and its parser does not.</summary>
    [GeneratedRegex(@"(detector|observable)\b.*\s[dl]\d+\s+[dl]\d", RegexOptions.IgnoreCase)]
    private static partial Regex OurLeniencies();

    private sealed record Conversion(byte[] Bytes, string From, string To, int Detectors, int Observables);
}

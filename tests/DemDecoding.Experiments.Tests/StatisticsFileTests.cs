using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

public sealed class StatisticsFileTests : IDisposable
{
    private const string Header = "shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts\n";
    private const string Json = "\"{\"\"d\"\":3,\"\"p\"\":0.01}\"";
    private const string Row = $"12000,34,5,1.5,a,ab12,{Json},\n";
    private const string European = "shots;errors;discards;seconds;decoder;strong_id;json_metadata\r\n";

    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Header + Row)]
    [InlineData($"{Header}12000,34,5,1.5,a,ab12,{Json}")]
    [InlineData($"{European}12000;34;5;1,5;a;ab12;{Json}\r\n;;;;;;\r\n")]
    [InlineData($"sep=;\nMy \"errors, by shots;;\n\n{European}12 000;34,00;5;1,500;a;ab12;{Json}")]
    [InlineData($"{Header}\"12000\",\"34\",\"5\",\"1,5\",\"a\",\"ab12\",{Json},\"\"  \n")]
    [InlineData("Decoder\tShots\tErrors\tDiscards\tSeconds\tStrong ID\tjson_metadata\tnote\n"
        + "a\t12000\t34\t5\t1.5\tab12\t{\"p\": 0.01, \"d\": 3}\tgood\n")]
    [InlineData($"{Header}2000,4,0,0.5,a,ab12,{Json},\n# the next day\n{Header}10000,30,5,1,a,ab12,{Json},\n")]
    public void ReadsTheSameHoweverItWasSaved(string text)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode })
        {
            File.WriteAllText(folder["stats.csv"], text, encoding);
            var row = Assert.Single(Load(folder["stats.csv"]));
            Assert.Equal((12000, 34, 5, 1.5), (row.Shots, row.Errors, row.Discards, row.Seconds));
            Assert.Equal(("a", "ab12", """{"d":3,"p":0.01}"""), (row.Decoder, row.StrongId, row.Metadata.Json));
            Assert.Empty(warnings);
        }
    }

    [Theory]
    [InlineData($"1.23E+11,34,0,1,a,x,{Json},", "shots must be a whole number")]
    [InlineData($"12.000,3,0,1,a,x,{Json},", "shots must be a whole number")]
    [InlineData($"100,-1,0,1,a,x,{Json},", "errors must be a whole number")]
    [InlineData($"100,60,50,1,a,x,{Json},", "more than the shots")]
    [InlineData($"100,6,0,\"1,234\",a,x,{Json},", "decimals or thousands")]
    [InlineData($"100,6,0,1,5,a,x,{Json},{Json}", "more cells than the header")]
    [InlineData("100,6,0,1,a,x,{d:3},", "json_metadata is not valid JSON")]
    [InlineData($"100,6,0,1,a,x,{Json},{Json}", "custom_counts must be")]
    [InlineData($"100,6,0,1,b,ab12,{Json},", "is also that of a")]
    [InlineData($"9223372036854775807,6,0,1,a,ab12,{Json},", "2^63")]
    [InlineData($"100,6,0,1,a,ab\n{Row}", "cut short")]
    public void NamesTheLineAndTheCause(string row, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() => Load(folder.Write("stats.csv", Header + Row + row)));
        Assert.Contains("stats.csv, line 3: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    /// <summary>Never change that file: people keep theirs for years. The totals are those of sinter combine.</summary>
    [Fact]
    public void ReadsTheFileThatTheFirstVersionWrote()
    {
        var rows = Load(Path.Join(Repository.Root, "tests", "DemDecoding.Experiments.Tests", "statistics-0.1.0.csv"));
        Assert.Equal(
            [("demdec", 4000, 0), ("pymatching", 4000, 0), ("demdec", 4000, 244), ("pymatching", 4000, 266)],
            rows.Take(4).Select(row => (row.Decoder, (int)row.Shots, (int)row.Errors)));
        Assert.Equal((1e-5, "Zoë, \"first\" try"), (rows[0].Metadata.Number("p"), rows[0].Metadata.Text("note")));
        Assert.Equal(["seed=5"], rows[0].Seeds);
        Assert.Equal(("file=model.dem", 2000, 66), (rows[4].Metadata.ToString(), rows[4].Shots, rows[4].Errors));
        Assert.Empty(warnings);
    }

    /// <summary>With another recipe, a sweep would not find the rows of an earlier version.</summary>
    [Fact]
    public void AStrongIdIsTheSha256OfNameMetadataAndDefinition() => Assert.Equal(
        "ceb435f8ddd8af0f890f70f69e347ef150a5aeb765800bde05dc04f5f9a4a37b",
        Tally.Empty(Coins.Point(32), new Guesser("a") { Settings = "s" }).StrongId);

    [Fact]
    public void PythonsInfinityAndNaNAreReadAndWrittenBackAsTheyCame()
    {
        const string Cell = "\"{\"\"a\"\":[NaN,-Infinity],\"\"bias\"\":Infinity,\"\"note\"\":\"\"NaN\"\"}\"";
        string line = $"10,1,0,1,a,x,{Cell},\n";
        var row = Assert.Single(Load(folder.Write("stats.csv", Header + line + line)));

        Assert.Equal("""{"a":["NaN","-Infinity"],"bias":"Infinity","note":"NaN"}""", row.Metadata.Json);
        Assert.True(row.Metadata.Has("bias", "inf"));
        Assert.Contains(Cell, StatisticsWriter.Table([row]));
    }

    [Fact]
    public void WarnsOfAFileThatIsACopy()
    {
        var rows = Load(folder.Write("a.csv", Header + Row), folder.Write("b.csv", Header + Row + Row));
        Assert.Equal(36000, Assert.Single(rows).Shots);
        Assert.Contains("counted twice", Assert.Single(warnings));
    }

    [Fact]
    public void AnyTextSurvivesWritingAndNoCellIsAFormula()
    {
        var text = Gen.String[Gen.Char["=+-@'\",;|#{}\\aé中"], 1, 8];
        Gen.Select(text, Gen.String[Gen.Char[char.MinValue, '\ud7ff'], 0, 12]).ForEach(cases: 300, (name, note) =>
        {
            var row = new Tally(name, name, new Metadata(new JsonObject { [name] = note })) { Shots = 1 };
            string table = StatisticsWriter.Table([row]);
            var read = Assert.Single(Load(folder.Write("stats.csv", table)));

            Assert.Equal((name, name, note), (read.Decoder, read.StrongId, read.Metadata.Text(name)));
            Assert.DoesNotMatch("^([^,]*,){4}\"?[=+@-]", table.Split('\n')[1]);
        });
    }

    [Fact]
    public void ADamagedFileGivesRowsOrOurOwnError()
    {
        byte[] original = Encoding.UTF8.GetBytes(Header + Row + $"10,1,0,2,b,cd,{Json},\"{{\"\"seed=1\"\":10}}\"\n");
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            byte[] damaged = original[..random.Next(original.Length - 40, original.Length + 1)];
            for (int edit = random.Next(4); edit > 0; edit--)
                damaged[random.Next(damaged.Length)] = random.GetItems("\",;{}\\\n\0-.e9u\u00ff"u8, 1)[0];
            var failure = Record.Exception(() => Load(folder.Write("stats.csv", damaged)));
            Assert.True(failure is null or InvalidInputException, $"{failure}\n{Encoding.UTF8.GetString(damaged)}");
            refused += failure is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 1400);
    }

    private IReadOnlyList<Tally> Load(params string[] paths) => TallyTable.Load(paths, warnings.Add).Rows;
}

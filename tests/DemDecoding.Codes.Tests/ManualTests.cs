using DemDecoding.Tests;

namespace DemDecoding.Codes.Tests;

public class ManualTests
{
    [Fact]
    public void TheSampleInTheManualIsThisOne()
    {
        var code = CodeFamily.Named("xzzx").WithDistance(5);
        var noise = PauliNoise.Biased(code.QubitCount, errorRate: 0.05, bias: 10);
        var decoder = new CodeDecoder(code, noise, CodeDecoderOptions.Adosd4 with { Iterations = 50 });
        string? correction = decoder.Decode(code.Syndrome("IIZIIIIZIIIII"));

        Assert.Equal("IIZIIIIZIIIII", correction);
        string manual = File.ReadAllText(Path.Join(Repository.Root, "docs", "codes.md"));
        string folder = Path.Join(Repository.Root, "tests", "DemDecoding.Codes.Tests");
        string source = File.ReadAllText(Path.Join(folder, "ManualTests.cs"));
        Assert.All(manual.Split("```csharp")[1].Split("```")[0].Split('\n'), line => Assert.Contains(line, source));
    }
}

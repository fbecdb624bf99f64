using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Codes.Tests;

public sealed class DependencyTests
{
    /// <summary>NuGet's own record of all that the project needs, however indirectly.</summary>
    [Fact]
    public void ACodesDecoderNeedsOnlyTheCore()
    {
        string assets = Path.Join(Repository.Root, "artifacts", "obj", "DemDecoding.Codes", "project.assets.json");
        var needed = JsonNode.Parse(File.ReadAllText(assets))!["targets"]!.AsObject()
            .SelectMany(target => target.Value!.AsObject())
            .Where(library => library.Value!["runtime"] is not null)
            .Select(library => library.Key.Split('/')[0]);
        Assert.Equal(["DemDecoding"], needed.Distinct());
    }
}

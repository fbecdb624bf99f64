using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Tests;

public sealed class MetadataTests
{
    [Theory]
    [InlineData("a/d=5,p=0.001.dem.gz", "d=5 p=0.001")]
    [InlineData("distance=6,rounds=7,error_rate=0.003.stim", "d=6 p=0.003 r=7")]
    [InlineData("r=6,d=6,p=0.001,nkd=[[72,12,6]].stim", "d=6 k=12 n=72 nkd=[[72,12,6]] p=0.001 r=6")]
    [InlineData("code=[[90,8,10]],noise=1e-3.stim", "code=[[90,8,10]] d=10 k=8 n=90 p=0.001")]
    [InlineData("d=3,distance=4,noise=si1000.stim", "d=3 distance=4 noise=si1000")]
    [InlineData("surface,d=3.dem", "d=3 file=surface,d=3.dem")]
    [InlineData("shifts=[[1,2],[3,4]],d=3.dem", "d=3 shifts=[[1,2],[3,4]]")]
    [InlineData("model.dem", "file=model.dem")]
    public void AFilesNameGivesItsDistanceRoundsAndNoise(string path, string terms) =>
        Assert.Equal(terms, new Metadata(Term.OfFile(path)).ToString());

    [Fact]
    public void KeysAreStoredUnderTheirOwnNamesAndFoundUnderBoth()
    {
        var metadata = new Metadata(Term.OfFile("distance=6.stim"));
        Assert.Equal(("""{"distance":6}""", 6, 6), (metadata.Json, metadata.Number("d"), metadata.Number("distance")));
    }

    [Theory]
    [InlineData("d=3,p=0.005", """{"d":3,"p":0.005}""")]
    [InlineData("note=red, green, d=3", """{"note":"red, green","d":3}""")]
    [InlineData("set=[a=1,b=2],bias=inf", """{"set":"[a=1,b=2]","bias":"inf"}""")]
    [InlineData("note=a,,b,", """{"note":"a,,b,"}""")]
    public void ACommaBeginsATermOnlyBeforeAKey(string text, string json) =>
        Assert.Equal(json, Term.ToJson(Term.Split(text)!).ToJsonString());

    [Theory]
    [InlineData("basis=x,d=7,9", true)]
    [InlineData("basis=x,d=5,7", false)]
    [InlineData("d=7,9.0,basis=z", false)]
    [InlineData("nkd=[[4,2,2]],[[81,1,9]]", true)]
    public void ASelectionHonoursEveryKey(string text, bool selected)
    {
        var metadata = new Metadata(Term.OfFile("basis=x,d=9,nkd=[[81,1,9]].stim"));
        Assert.Equal(selected, Term.Split(text)!.TrueForAll(term => term.Selects(metadata)));
    }
}

using System.Text;

namespace DemDecoding.Cli.Tests;

/// <summary>How a run of the command ended.</summary>
internal sealed record Outcome(int Status, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);

    /// <summary>Asserts success, and returns standard output.</summary>
    public string Succeeds()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Error}");
        return Output;
    }

    /// <summary>Asserts an exit status, and one line on standard error that holds all these words.</summary>
    public void Fails(int status, params string[] words)
    {
        Assert.True(Status == status, $"Exit status {Status}, not {status}: {Error}");
        Assert.Single(Error.TrimEnd('\n').Split('\n'));
        Assert.DoesNotContain("DEMDEC_DEBUG", Error);
        Assert.All(words, word => Assert.Contains(word, Error));
    }
}

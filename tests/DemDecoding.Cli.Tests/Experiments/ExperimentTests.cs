using System.Text.Json.Nodes;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

/// <summary>A scratch folder, and ways to read what the experiments' subcommands leave in it.</summary>
public abstract class ExperimentTests : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    private protected static string Model => Repository.Fixture("surface-d3", "model.dem");

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs a call whose words are parted by spaces, and then more words that may hold any text.</summary>
    private protected static Outcome Run(string call, params string[] more) =>
        Demdec.Run([.. call.Split(' '), .. more]);

    private protected static JsonNode Json(Outcome outcome) => JsonNode.Parse(outcome.Succeeds())!;

    private protected Outcome Shell(string script) => Demdec.Shell(Folder.Root, "set -euo pipefail\n" + script);

    private protected IReadOnlyList<Tally> Rows(string name) => TallyTable.Load([Folder[name]], Assert.Fail).Rows;

    private protected (long Shots, long Errors)[] Counts(string name) =>
        [.. Rows(name).Select(row => (row.Shots, row.Errors))];
}

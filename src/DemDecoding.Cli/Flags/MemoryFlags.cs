using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>The flags that keep a stabilizer code for some rounds, under phenomenological noise.</summary>
internal sealed class MemoryFlags(RoundsFlag rounds)
{
    private readonly Option<string> measurementError = Flags.Number(
        "--measurement_error",
        "For --code with rounds: the chance that a check is misread, or a multiple such as 0.5p; p by default.");

    public Option[] All => [rounds.Option, measurementError];

    /// <summary>An experiment for each number of rounds, with the metadata that these flags add.</summary>
    public List<(PhenomenologicalMemory Memory, JsonObject Metadata)> Read(
        ParseResult arguments, StabilizerCode code, PauliNoise noise, double p, Action<string> warn)
    {
        var typed = (arguments.GetValue(rounds.Option) ?? []).DefaultIfEmpty("d");
        if (code.Distance is null && typed.Any(text => text.EndsWith('d')))
            throw new UsageException($"The distance of {code} is not known, so give --rounds as a number.");

        string misreading = arguments.GetValue(measurementError) ?? "p";
        double chance = Multiple.Read(measurementError.Name, misreading, ('p', p), 0, 1);
        return [.. rounds.At(arguments, code.Distance ?? 1).Select(count =>
        {
            var memory = new PhenomenologicalMemory(code, noise, count.Count, chance);
            if (!memory.IsExact)
                warn("No independent errors add up to this Pauli noise exactly, so the model is right to first order.");
            var metadata = new JsonObject
            {
                ["r"] = count.Count,
                ["measurement_error"] = misreading,
                [Metadata.ObservablesKey] = memory.FlippableCount,
            };
            if (count.Text is not null)
                metadata["rounds"] = count.Text;
            return (memory, metadata);
        })];
    }
}

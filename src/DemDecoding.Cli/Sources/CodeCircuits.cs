using System.CommandLine;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Memory circuits that are built for CSS codes, under a noise model.</summary>
internal sealed class CodeCircuits(CodeChoice codes, RoundsFlag rounds, Option<string> basis, CircuitNoiseFlag noise)
    : ICircuitPoints
{
    private readonly Option<string> seed =
        Flags.Number("--search_seed", "For --code with --noise: fixes the search for an order of gates; 0 by default.");

    private readonly Option<string> work = Flags.Number(
        "--search_work", $"Its moves for each gain in distance or depth; {ScheduleOptions.DefaultWork} by default.");

    public string Topic => CodeChoice.Topic;

    public Option Selector => codes.Flags.Family;

    public IEnumerable<Option> Options => [.. codes.Details, rounds.Option, basis, noise.Option, seed, work];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public IReadOnlyList<string> DefaultDecoders => ["demdec"];

    public bool TakesSettings => true;

    public bool IsChosen(ParseResult arguments) =>
        arguments.IsGiven(noise.Option) && codes.Flags.Details.Prepend(Selector).Any(arguments.IsGiven);

    public IEnumerable<SweepPoint> Points(PointRequest request) =>
        Circuits(request).Select(circuit => circuit.ToPoint(request));

    public IEnumerable<DescribedCircuit> Circuits(PointRequest request)
    {
        var call = request.Call;
        var options = new ScheduleOptions
        {
            Seed = call.GetSeed(seed) ?? 0,
            Work = call.GetNumber(work, 1, long.MaxValue) ?? ScheduleOptions.DefaultWork,
        };

        // Rounds that are no number at any distance are refused before the search.
        _ = rounds.At(call, distance: 100).ToList();
        return noise.Apply(request, codes.Load(request).SelectMany(code => Memories(request, code, options)));
    }

    private IEnumerable<DescribedCircuit> Memories(PointRequest request, StabilizerCode code, ScheduleOptions options)
    {
        var call = request.Call;
        var kept = call.GetValue(basis) == "x" ? MemoryBasis.X : MemoryBasis.Z;

        // Without Python, the search would be in vain.
        Stim.Embedding.Bridge.Start(request.Python);
        var schedule = SyndromeSchedule.Search(code, options);
        int distance = code.Distance ?? schedule.CodeDistance(kept);
        foreach (var (count, typed) in rounds.At(call, distance))
        {
            var memory = schedule.Memory(count, kept);
            request.Note($"{memory}");
            foreach (string warning in memory.Warnings)
                request.Warn(warning);
            var metadata = codes.Describe(call, code);
            (metadata["d"], metadata["r"], metadata["basis"]) = (distance, count, call.GetValue(basis) ?? "z");
            if (typed is not null)
                metadata["rounds"] = typed;
            if (options.Seed != 0)
                metadata[seed.Name.TrimStart('-')] = options.Seed;
            if (options.Work != ScheduleOptions.DefaultWork)
                metadata[work.Name.TrimStart('-')] = options.Work;
            var circuit = StimCircuit.Parse(memory.Text, $"The {kept} memory of {code}", request.Python);
            yield return new DescribedCircuit(circuit, metadata) { Summary = $"{memory}" };
        }
    }
}

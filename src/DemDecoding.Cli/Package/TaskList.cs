using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The points of sinter's tasks, which the <see cref="Caller"/> lists in a file of JSON.</summary>
internal sealed class TaskList(CircuitFiles circuits, ModelFiles models) : IPointSource
{
    private static readonly JsonSerializerOptions Style =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private readonly Option<string> file = new("--tasks");

    public string Topic => circuits.Topic;

    public Option Selector => file;

    public IEnumerable<Option> Options => circuits.Options;

    public IReadOnlyList<string> DecoderNames => circuits.DecoderNames;

    public IReadOnlyList<string> DefaultDecoders => circuits.DefaultDecoders;

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request)
    {
        if (request.Distances.Count > 0 || request.ErrorRates.Count > 0 && !circuits.AddsNoise(request))
            throw new UsageException("Distances and error rates belong in each task's json_metadata.");
        string text = File.ReadAllText(request.Call.GetRequiredValue(file));
        return JsonSerializer.Deserialize<Entry[]>(text, Style)!.SelectMany(task => Points(request, task));
    }

    private IEnumerable<SweepPoint> Points(PointRequest request, Entry task)
    {
        var metadata = task.Metadata is { } json
            ? JsonNode.Parse(Metadata.Parse(json).Json)!.AsObject()
            : Term.OfFile(task.Circuit ?? task.Model!);
        var usual = task.Circuit is null ? models.DefaultDecoders : circuits.DefaultDecoders;
        request = request with { Decoders = task.Decoders ?? usual };
        var (detectors, observables) = (task.PostselectedDetectors, task.PostselectedObservables);
        if (detectors.Length + observables.Length > 0)
            request = request with { Postselect = (_, _) => (detectors, observables) };
        if (task.Circuit is null)
        {
            return circuits.AddsNoise(request)
                ? throw new UsageException($"--noise needs circuits, and {task.Model} is a model.")
                : [ModelFiles.Load(request, task.Model!, metadata)];
        }

        return circuits.Load(request, [(task.Circuit, metadata)])
            .Select(circuit => task.Model is null ? circuit.ToPoint(request) : DecodedBy(task.Model, circuit, request));
    }

    /// <summary>A circuit's shots, for decoders that are given another model than its own.</summary>
    private static SweepPoint DecodedBy(string path, DescribedCircuit circuit, PointRequest request)
    {
        string text = StimCircuit.ReadForStim(path);
        var model = new Reloadable<DetectorErrorModel>(() => DetectorErrorModel.Load(path, request.Limits));
        var point = circuit.ToPoint(request with
        {
            Decoders = [],
            MoreDecoders = (_, own) => CircuitDecoders.Build(request, own with { Model = model, Text = _ => text }),
        });
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        return new SweepPoint(point) { DecodingModel = Convert.ToHexStringLower(digest) };
    }

    /// <param name="Circuit">The file to sample from, if it is a circuit.</param>
    /// <param name="Model">The file to decode by, and without a circuit to sample from.</param>
    /// <param name="Metadata">An object as Python writes JSON; null leaves it to the file's name.</param>
    /// <param name="Decoders">Those that the task names, if any.</param>
    /// <param name="PostselectedDetectors">Their indices.</param>
    /// <param name="PostselectedObservables">Their indices.</param>
    private sealed record Entry(
        string? Circuit,
        string? Model,
        string? Metadata,
        string[]? Decoders,
        int[] PostselectedDetectors,
        int[] PostselectedObservables);
}

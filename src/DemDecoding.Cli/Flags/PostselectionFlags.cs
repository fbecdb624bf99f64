using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>sinter's flags that choose the detectors and observables that discard a shot.</summary>
internal sealed class PostselectionFlags(Subcommand command)
{
    private readonly Option<bool> byCoordinate = command.With(Flags.Switch(
        "--postselect_detectors_with_non_zero_4th_coord", "Discard a shot if such a detector fires."));

    private readonly Option<string> predicate = command.With(ExperimentFlags.Text(
        "--postselected_detectors_predicate",
        "python",
        "The same for detectors chosen by their index, coords and metadata, as in 'coords[2] == 0'."));

    private readonly Option<string> observablePredicate = command.With(ExperimentFlags.Text(
        "--postselected_observables_predicate",
        "python",
        "Discard a shot if an observable chosen by its index and metadata is predicted wrongly, as in 'index > 0'."));

    /// <summary>The rules that were given, as the metadata records them.</summary>
    public Dictionary<string, string> Rules(ParseResult arguments)
    {
        Dictionary<string, string> rules = [];
        if (arguments.GetValue(byCoordinate))
            rules[Metadata.PostselectionKey] = "4th_coord";
        if (arguments.GetValue(predicate) is { } expression && !rules.TryAdd(Metadata.PostselectionKey, expression))
            throw new UsageException($"Give {byCoordinate.Name} or {predicate.Name}, not both.");
        if (arguments.GetValue(observablePredicate) is { } other)
            rules[Metadata.ObservablePostselectionKey] = other;
        return rules;
    }

    public (int[] Detectors, int[] Observables) Choose(PointRequest request, ModelPoint point, JsonObject metadata)
    {
        var (call, described) = (request.Call, metadata.ToJsonString());
        int[]? detectors = call.GetValue(byCoordinate) ? [.. FourthCoordinate.Marked(point.Model.Value)]
            : call.GetValue(predicate) is { } expression
                ? Predicates.Detectors(expression, point.Name, point.Text(false), described, request.Python)
                : null;
        int[]? observables = call.GetValue(observablePredicate) is { } other
            ? Predicates.Observables(other, point.Name, point.Source.ObservableCount, described, request.Python)
            : null;
        if (detectors is [])
            request.Warn($"No detector of {point.Name} is post-selected, so none will discard a shot.");
        if (observables is [])
            request.Warn($"No observable of {point.Name} is post-selected, so none will discard a shot.");
        return (detectors ?? [], observables ?? []);
    }
}

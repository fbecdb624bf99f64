using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>sinter's flags that choose detectors whose firing discards a shot.</summary>
internal sealed class PostselectionFlags(Subcommand command)
{
    private readonly Option<bool> byCoordinate = command.With(Flags.Switch(
        "--postselect_detectors_with_non_zero_4th_coord", "Discard a shot if such a detector fires."));

    private readonly Option<string> predicate = command.With(ExperimentFlags.Text(
        "--postselected_detectors_predicate",
        "python",
        "The same for detectors chosen by their index, coords and metadata, as in 'coords[2] == 0'."));

    /// <summary>The rule as the metadata records it; null if there is none.</summary>
    public string? Rule(ParseResult arguments) =>
        (arguments.GetValue(byCoordinate), arguments.GetValue(predicate)) switch
        {
            (false, var expression) => expression,
            (true, null) => "4th_coord",
            _ => throw new UsageException($"Give {byCoordinate.Name} or {predicate.Name}, not both."),
        };

    public int[] Detectors(PointRequest request, ModelPoint point, JsonObject metadata)
    {
        if (Rule(request.Call) is null)
            return [];
        int[] chosen = request.Call.GetValue(predicate) is { } expression
            ? DetectorPredicate.Select(
                expression, point.Name, point.Text(false), metadata.ToJsonString(), request.Python)
            : [.. FourthCoordinate.Marked(point.Model.Value)];
        if (chosen.Length == 0)
            request.Warn($"No detector of {point.Name} is post-selected, so none will discard a shot.");
        return chosen;
    }
}

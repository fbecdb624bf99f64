namespace DemDecoding.Experiments.Budgets;

/// <summary>Says which sources of noise a model's errors come from.</summary>
/// <param name="TaggedModel">The model in Stim's format, with errors of different sources kept apart by tags.</param>
/// <param name="OfTag">The sources that share the errors of a tag evenly.</param>
internal sealed record NoiseSources(string TaggedModel, Func<string, string[]> OfTag)
{
    /// <summary>Sources to list even if they give no error.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>How the model falls short of its circuit.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null if there is no circuit.</summary>
    public FaultLocator? Locate { get; init; }

    /// <summary>The coordinates of the qubits that have any, by their names as sources.</summary>
    public IReadOnlyDictionary<string, double[]> Coordinates { get; init; } = new Dictionary<string, double[]>();

    /// <summary>A model's own tags.</summary>
    /// <exception cref="InvalidInputException">The grouping needs a circuit.</exception>
    public static NoiseSources OfModel(string text, BudgetGrouping by) => by == BudgetGrouping.Tag
        ? new(text, tag => [tag.Length > 0 ? ErrorTags.Unescape(tag) : "untagged"])
        : throw new InvalidInputException("A model knows no gates or qubits. Give its circuit, or go by tag.");
}

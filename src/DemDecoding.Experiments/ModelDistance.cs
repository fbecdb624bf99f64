using DemDecoding.Distances;

namespace DemDecoding.Experiments;

/// <summary>
/// The distance of a model or a circuit: the fewest errors that together flip an observable and no detector.
/// </summary>
public sealed class ModelDistance
{
    private readonly DistanceBound bound;

    /// <param name="model">Every error that can happen counts as one.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">The limits of the search.</param>
    /// <param name="locate">Finds errors in the model's circuit; null if there is none.</param>
    /// <param name="cancellation">Stops the work.</param>
    internal ModelDistance(
        DetectorErrorModel model, string name, DistanceOptions options, FaultLocator? locate,
        CancellationToken cancellation)
    {
        if (model.ObservableCount == 0)
            throw new InvalidInputException($"{name} has no observables, so it has no distance.");
        if (model.ColumnCount == 0)
            throw new InvalidInputException($"{name} has no errors, so it has no distance. It needs noise.");
        bound = new LogicalSearch(model.CheckMatrix, model.ObservableMatrix, options.Seed)
            .Lightest(options, cancellation);
        var faults = Fault.Of(model, bound.Errors);
        Witness = locate?.Invoke(faults) ?? faults;
    }

    /// <summary>The size of the lightest such set that was found. Null means that there is none at all.</summary>
    public int? Distance => Witness.Count > 0 ? bound.Distance : null;

    /// <summary>It is proven that none is lighter than this.</summary>
    public int? LowerBound => Witness.Count > 0 ? bound.LowerBound : null;

    /// <summary>Whether <see cref="Distance"/> is proven. Otherwise it is an upper bound.</summary>
    public bool IsExact => bound.IsExact;

    /// <summary>That lightest set.</summary>
    public IReadOnlyList<Fault> Witness { get; }

    /// <summary>Searches a model, hyperedges included, until the distance is proven or a limit is reached.</summary>
    /// <param name="model">Every error that can happen counts as one.</param>
    /// <param name="seconds">The most time. It is 5 seconds if neither limit is given.</param>
    /// <param name="maxTries">The most random walks. With this limit alone, the seed fixes the result.</param>
    /// <param name="seed">Fixes the random choices.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The model has no observables or no errors.</exception>
    public static ModelDistance Of(
        DetectorErrorModel model, double? seconds = null, long? maxTries = null, ulong seed = 0,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ModelDistance(model, "The model", new(seconds, maxTries, seed), locate: null, cancellation);
    }

    /// <summary>Such as <c>5 (exact)</c> or <c>at most 10 (an upper bound; at least 6)</c>.</summary>
    public override string ToString() => bound.ToString();
}

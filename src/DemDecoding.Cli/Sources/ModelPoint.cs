using System.Text.Json.Nodes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>An experiment that has a detector error model: a circuit, or the model itself.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Source">Draws its shots.</param>
/// <param name="Model">The model for our decoders, which a finished point never builds.</param>
/// <param name="Text">The model in Stim's format, decomposed if that is asked for and it can be had.</param>
internal sealed record ModelPoint(
    string Name, IShotSource Source, Reloadable<DetectorErrorModel> Model, Func<bool, string> Text)
{
    /// <summary>Whether the text is the user's, whose decomposition and coordinates the source does not fix.</summary>
    public bool IsFile { get; init; }

    /// <summary>Decomposed where Stim can, as sinter hands a model to a decoder.</summary>
    public static string BestText(Func<bool, string> text)
    {
        try
        {
            return text(true);
        }
        catch (InvalidInputException)
        {
            return text(false);
        }
    }

    public string BestText() => BestText(Text);

    public SweepPoint ToPoint(PointRequest request, JsonObject metadata)
    {
        if (Source.ObservableCount == 0)
            throw new InvalidInputException($"{Name} has no observables, so it has no logical error rate.");
        var decoders = CircuitDecoders.Build(request, this);
        decoders.AddRange(request.MoreDecoders(request, this));
        if (decoders.CountBy(decoder => decoder.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new UsageException($"Two decoders are called '{repeated}'.");
        var (detectors, observables) = request.Postselect(this, metadata);
        return new SweepPoint(Source, metadata, decoders)
        {
            Name = Name,
            Model = Model,
            PostselectedDetectors = detectors,
            PostselectedObservables = observables,
        };
    }
}

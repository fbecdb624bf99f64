using System.Text.Json.Nodes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>An experiment that has a detector error model: a circuit, or the model itself.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Source">Draws its shots.</param>
/// <param name="Model">The model for our decoders, which a finished point never builds.</param>
/// <param name="Text">The model in Stim's format, decomposed if that is asked for and it can be had.</param>
internal sealed record ModelPoint(
    string Name, IShotSource Source, Lazy<DetectorErrorModel> Model, Func<bool, string> Text)
{
    /// <summary>Decomposed where Stim can, as sinter hands a model to a decoder.</summary>
    public string BestText()
    {
        try
        {
            return Text(true);
        }
        catch (InvalidInputException)
        {
            return Text(false);
        }
    }

    /// <summary>Notes the number of observables as <c>k</c>, which a rate per round needs, unless it is one.</summary>
    public SweepPoint ToPoint(PointRequest request, JsonObject metadata)
    {
        if (Source.ObservableCount == 0)
            throw new InvalidInputException($"{Name} has no observables, so it has no logical error rate.");
        if (Source.ObservableCount > 1)
            metadata.TryAdd("k", Source.ObservableCount);

        var model = new Lazy<DetectorErrorModel>(() =>
        {
            foreach (string warning in Model.Value.Warnings)
                request.Warn($"{Name}: {warning}");
            return Model.Value;
        });
        return new SweepPoint(Source, metadata, CircuitDecoders.Build(request, this with { Model = model }))
        {
            Name = Name,
            Model = model,
            PostselectedDetectors = request.Postselect(this, metadata),
        };
    }
}

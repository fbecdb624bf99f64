using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flag that puts a noise model on noiseless circuits, which several sources of points share.</summary>
internal sealed class CircuitNoiseFlag
{
    public Option<string> Option { get; } = ExperimentFlags.Text(
        "--noise",
        "si1000|uniform",
        "Puts this noise on noiseless circuits. Sources change as in si1000:idle=2x:reset=0.5p:measurement=0.01.");

    /// <summary>The model, if one is named, checked at each error rate before any work is done.</summary>
    public NoiseModel? Read(ParseResult arguments, IReadOnlyList<double> errorRates)
    {
        if (arguments.GetValue(Option) is not { } text)
            return null;
        try
        {
            var noise = NoiseModel.Parse(text);
            foreach (double p in errorRates)
                noise.At(p);
            return errorRates.Count > 0
                ? noise
                : throw new UsageException($"{Option.Name} needs an error rate, as in --p 0.001.");
        }
        catch (InvalidInputException error)
        {
            throw new UsageException(error.Message);
        }
    }

    /// <summary>Each circuit under the noise at each error rate, or as it is if no noise is named.</summary>
    public IEnumerable<DescribedCircuit> Apply(PointRequest request, IEnumerable<DescribedCircuit> circuits) =>
        Read(request.Call, request.ErrorRates) is not { } noise ? circuits :
        from plain in circuits
        from p in request.ErrorRates
        select plain with { Circuit = plain.Circuit.WithNoise(noise, p), Metadata = Describe(plain, noise, p) };

    private static JsonObject Describe(DescribedCircuit plain, NoiseModel noise, double p)
    {
        var metadata = plain.Metadata.DeepClone().AsObject();
        (metadata["noise"], metadata["p"]) = ($"{noise}", p);
        metadata[Metadata.QubitsKey] = plain.Circuit.QubitCount;
        return metadata;
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>One way to say which experiments <c>sweep</c> and <c>compare</c> run.</summary>
internal interface IPointSource
{
    /// <summary>The heading of its flags in the help.</summary>
    string Topic { get; }

    /// <summary>The flag whose presence chooses this source.</summary>
    Option Selector { get; }

    /// <summary>Its other flags, which are refused when a source without them is chosen.</summary>
    IEnumerable<Option> Options { get; }

    /// <summary>The decoders that it can run.</summary>
    IReadOnlyList<string> DecoderNames { get; }

    /// <summary>Those that run when none is named.</summary>
    IReadOnlyList<string> DefaultDecoders { get; }

    /// <summary>Whether a decoder's name may be followed by settings, as in <c>demdec:iterations=5</c>.</summary>
    bool TakesSettings => false;

    bool IsChosen(ParseResult arguments) => arguments.IsGiven(Selector);

    IEnumerable<SweepPoint> Points(PointRequest request);
}

/// <summary>What the flags that all sources share have asked for. A list is empty when its flag is absent.</summary>
internal sealed record PointRequest(
    ParseResult Call, IReadOnlyList<int> Distances, IReadOnlyList<double> ErrorRates, IReadOnlyList<string> Decoders)
{
    /// <summary>Whether the user named the decoders, instead of taking the source's usual ones.</summary>
    public bool NamesDecoders { get; init; }

    public Dictionary<string, CustomDecoder> Custom { get; init; } = [];

    /// <summary>Gives what to post-select at a point with some metadata.</summary>
    public Func<ModelPoint, JsonObject, (int[] Detectors, int[] Observables)> Postselect { get; init; } =
        (_, _) => ([], []);

    /// <summary>Gives decoders to run beside those that were named.</summary>
    public Func<PointRequest, ModelPoint, IEnumerable<IBatchDecoder>> MoreDecoders { get; init; } = (_, _) => [];

    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told of what a person would like to know.</summary>
    public Action<string> Note { get; init; } = _ => { };

    public string? Python { get; init; }

    public ModelLimits Limits { get; init; } = ModelLimits.Default;
}

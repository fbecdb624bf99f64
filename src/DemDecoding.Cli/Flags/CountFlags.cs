using System.CommandLine;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>The flags that have <c>compare</c> and <c>sweep</c> count more than errors.</summary>
internal sealed class CountFlags(Subcommand command)
{
    private readonly Option<bool> observables = command.With(Flags.Switch(
        "--count_observable_error_combos", "Count which observables were wrong, in sinter's custom_counts."));

    private readonly Option<bool> curve = command.With(Flags.Switch(
        "--curve", "Count our decoders' gaps, and give the error rate against the share of shots discarded."));

    private readonly FileOption figure =
        command.With(FileOption.Output("--curve_plot", "The same, and draw that curve in this file."));

    public bool ByObservable(ParseResult arguments) => arguments.GetValue(observables);

    public bool WantsCurve(ParseResult arguments) => arguments.GetValue(curve) || arguments.IsGiven(figure);

    public string? Figure(ParseResult arguments) => arguments.GetFigure(figure);

    public SweepPoint Apply(ParseResult arguments, SweepPoint point)
    {
        if (WantsCurve(arguments) && point.Decoders.Count > 0 && !point.HasGaps)
            throw new UsageException("The curve needs a decoder with gaps: fast or accurate, without windows.");
        return new SweepPoint(point)
        {
            CountsObservableErrors = ByObservable(arguments),
            CountsGaps = WantsCurve(arguments),
        };
    }
}

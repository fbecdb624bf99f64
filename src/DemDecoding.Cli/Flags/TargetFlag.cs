using System.CommandLine;
using DemDecoding.Experiments.Extrapolations;

namespace DemDecoding.Cli;

/// <summary>The flag for the rate that an extrapolation aims at.</summary>
internal sealed class TargetFlag(Subcommand command)
{
    public Option<string> Option { get; } = command.With(
        Flags.Number("--target", $"The rate for the fit to reach; {Extrapolation.DefaultTarget:0e-0} by default."));

    public double Read(ParseResult arguments) =>
        arguments.GetNumber(Option, 1e-100, 0.5) ?? Extrapolation.DefaultTarget;
}

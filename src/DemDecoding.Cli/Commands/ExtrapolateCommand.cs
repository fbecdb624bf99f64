using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Plots;

namespace DemDecoding.Cli;

/// <summary><c>demdec extrapolate</c>.</summary>
internal sealed class ExtrapolateCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly TargetFlag target;
    private readonly UnitFlags units;
    private readonly FileOption plot, roundsPlot;
    private readonly Option<bool> asJson;

    public ExtrapolateCommand()
        : base("extrapolate", "Fits how fast rates fall with the distance, and finds where they reach a target.")
    {
        statistics = new StatisticsFlags(this);
        target = new TargetFlag(this);
        units = new UnitFlags(this, usual: "round");
        plot = With(FileOption.Output("--plot", "Also draw the fits in this file, as plot --fit does."));
        roundsPlot = With(FileOption.Output("--rounds_plot", "Also draw the errors against the rounds in this file."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var (unit, goal, figure) = (units.Read(arguments), target.Read(arguments), arguments.GetFigure(plot));
        string? decay = arguments.GetFigure(roundsPlot);
        if (decay is not null && !unit.PerRound)
            throw new UsageException("--rounds_plot needs rates per round.");
        var fits = Extrapolation.Of(statistics.LoadReadings(arguments, terminal, figure), unit, goal, terminal.Warn);
        terminal.Print(!arguments.GetValue(asJson) ? FitReports.Extrapolations(fits, unit) : Json.Object(json =>
        {
            UnitFlags.Write(json, unit);
            json.WriteNumber("target", goal);
            json.WriteFrame("series", Frames.Of(fits), index => json.WriteObjects("rates", fits[index].Codes, code =>
            {
                json.WriteNumber("d", code.Distance);
                json.WriteFinite("rate", code.Rate.Best);
                json.WriteFinite("low", code.Rate.Low);
                json.WriteFinite("high", code.Rate.High);
            }));
        }));
        var options = new PlotOptions { Unit = unit, Warn = terminal.Warn };
        if (figure is not null)
            DecayPlot.Of(fits, options).Save(figure);
        if (decay is not null)
            RoundsPlot.Of(fits, options).Save(decay);
    }
}

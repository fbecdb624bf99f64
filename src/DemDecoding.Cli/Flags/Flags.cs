using System.CommandLine;
using System.Globalization;
using System.Numerics;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>The kinds of flag, with the same help and complaints in every subcommand.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>One of a few words. Without a default, it reads as null when absent.</summary>
    public static Option<string> Choice(string name, string description, string[] choices, string? byDefault = null)
    {
        var option = new Option<string>(name) { Description = description, HelpName = string.Join('|', choices) };
        if (byDefault is not null)
            option.DefaultValueFactory = _ => byDefault;
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && Array.IndexOf(choices, token.Value) < 0)
            {
                result.AddError($"{name} must be one of {string.Join(", ", choices)}, not '{token.Value}'."
                    + Suggestion.For(token.Value, choices));
            }
        });
        return option;
    }

    /// <summary>A shot format, to be read with <see cref="GetFormat"/>.</summary>
    public static Option<string> Format(string name, string description, ShotFormat byDefault) =>
        Choice(name, description, ShotFormatNames.All, byDefault.Name());

    public static ShotFormat GetFormat(this ParseResult arguments, Option<string> option) =>
        ShotFormatNames.Parse(arguments.GetRequiredValue(option));

    /// <summary>A number, to be read with <see cref="GetNumber"/>.</summary>
    public static Option<string> Number(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "number", Required = required };

    /// <summary>A flag's number, or null when it is absent. Whole numbers may be written as in 1e6.</summary>
    public static T? GetNumber<T>(this ParseResult arguments, Option<string> option, T least, T most)
        where T : struct, INumber<T>
    {
        if (arguments.GetValue(option) is not { } text)
            return null;
        if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= least && value <= most)
        {
            return value;
        }

        string kind = typeof(T) == typeof(double) ? "number" : "whole number";
        throw new UsageException($"{option.Name} must be a {kind} from {least} to {most}, not '{text}'.");
    }
}

using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Builds the decoders for circuits and models from their names.</summary>
internal static class CircuitDecoders
{
    public static readonly string[] Names =
        ["demdec", "demdec-accurate", "demdec-paper", MatchingDecoder.PlainName, MatchingDecoder.CorrelatedName];

    public static readonly string[] Usual = ["demdec", MatchingDecoder.PlainName, MatchingDecoder.CorrelatedName];

    private static readonly string[] SettingNames = ["iterations", "alpha", "theta", "schedule", "order", "budget"];

    /// <summary>
    /// The decoders that can run. PyMatching is left out, with a warning, where it would lose hyperedges.
    /// </summary>
    /// <param name="request">Names the decoders.</param>
    /// <param name="model">The model for ours.</param>
    /// <param name="matching">Builds PyMatching, correlated or not.</param>
    public static List<IBatchDecoder> Build(
        PointRequest request, Lazy<DetectorErrorModel> model, Func<bool, MatchingDecoder> matching)
    {
        List<IBatchDecoder> decoders = [];
        foreach (string name in request.Decoders)
        {
            if (!name.StartsWith(MatchingDecoder.PlainName, StringComparison.Ordinal))
            {
                decoders.Add(new ModelDecoder(model, OptionsOf(name), name));
                continue;
            }

            if (name.Contains(':'))
                throw new UsageException($"PyMatching takes no settings, as it is given in '{name}'.");
            try
            {
                decoders.Add(matching(name == MatchingDecoder.CorrelatedName));
            }
            catch (InvalidInputException error) when (error is not PythonUnavailableException)
            {
                // A circuit with no model at all is an error, not a reason to leave one decoder out.
                _ = model.Value;
                request.Warn($"Left out {name}, which needs a model decomposed into edges. {error.Message}");
            }
        }

        return decoders;
    }

    /// <summary>
    /// Reads <c>demdec-paper:order=2:alpha=1</c> as <c>predict</c> reads <c>--preset paper --order 2 --alpha 1</c>.
    /// </summary>
    private static DecoderOptions OptionsOf(string name)
    {
        string[] parts = name.Split(':');
        List<string> words = ["--preset", parts[0].Split('-').ElementAtOrDefault(1) ?? DecoderOptions.Fast.Preset];
        foreach (string setting in parts[1..])
        {
            words.AddRange(setting.Split('=') is [var key, var value] && SettingNames.Contains(key)
                ? [$"--{key}", value]
                : throw new UsageException(
                    $"In '{name}', '{setting}' is not KEY=VALUE with one of {string.Join(", ", SettingNames)}."));
        }

        var command = new SettingsCommand();
        var flags = new DecoderFlags(command);
        var parsed = command.Parse(words);
        return parsed.Errors is [var error, ..]
            ? throw new UsageException($"In '{name}': {error.Message}")
            : flags.Read(parsed);
    }

    /// <summary>Holds the decoder's flags to be parsed, and is never run.</summary>
    private sealed class SettingsCommand() : Subcommand("settings", "")
    {
        public override void Run(ParseResult arguments, Terminal terminal) => throw new NotSupportedException();
    }
}

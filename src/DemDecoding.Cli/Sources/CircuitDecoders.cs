using DemDecoding.Contracts;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Builds the decoders for circuits and models from their names.</summary>
internal static class CircuitDecoders
{
    public static readonly string[] Names =
        ["demdec", "demdec-accurate", "demdec-paper", MatchingDecoder.PlainName, MatchingDecoder.CorrelatedName];

    public static readonly string[] Usual = ["demdec", MatchingDecoder.PlainName, MatchingDecoder.CorrelatedName];

    private static readonly string[] SettingNames = [.. DecoderSettings.Names, "min_gap"];

    /// <summary>The decoders that can run. As in sinter, a custom decoder may take a built-in one's name.</summary>
    public static List<IBatchDecoder> Build(PointRequest request, ModelPoint point) => [.. request.Decoders
        .Select(name =>
            request.Custom.TryGetValue(name, out var custom) ? custom.For(point.Name, point.BestText, point.IsFile)
            : name.StartsWith(MatchingDecoder.PlainName, StringComparison.Ordinal) ? Matching(name, request, point)
            : Ours(name, point.Model))
        .OfType<IBatchDecoder>()];

    /// <summary>Null where PyMatching cannot take the model. Only those who asked for it are told.</summary>
    private static MatchingDecoder? Matching(string name, PointRequest request, ModelPoint point)
    {
        if (name.Contains(':'))
            throw new UsageException($"PyMatching takes no settings, as it is given in '{name}'.");
        try
        {
            return MatchingDecoder.ForModelText(
                point.Name, () => point.Text(true), point.IsFile, name == MatchingDecoder.CorrelatedName,
                request.Python);
        }
        catch (InvalidInputException error) when (error is not PythonUnavailableException)
        {
            // A circuit with no model at all is an error, not a reason to leave one decoder out.
            _ = point.Model.Value;
            if (request.NamesDecoders)
                request.Warn($"Left out {name}, which cannot take this model. {error.Message}");
            return null;
        }
    }

    /// <summary>
    /// Reads <c>demdec-paper:order=2:alpha=1</c> as <c>predict</c> reads <c>--preset paper --order 2 --alpha 1</c>.
    /// </summary>
    private static ModelDecoder Ours(string name, Reloadable<DetectorErrorModel> model)
    {
        string[] parts = name.Split(':');
        Dictionary<string, string> given = [];
        foreach (string setting in parts[1..])
        {
            if (setting.Split('=') is not [var key, var value] || !SettingNames.Contains(key))
            {
                throw new UsageException(
                    $"In '{name}', '{setting}' is not KEY=VALUE with one of {string.Join(", ", SettingNames)}."
                    + Suggestion.For(setting.Split('=')[0], SettingNames));
            }

            if (!given.TryAdd(key, value))
                throw new UsageException($"In '{name}', {key} is given twice.");
        }

        var preset = DecoderOptions.FromPreset(parts[0].Split('-').ElementAtOrDefault(1) ?? DecoderOptions.Fast.Preset);
        var settings = new DecoderSettings(given.GetValueOrDefault);
        try
        {
            return new ModelDecoder(model, settings.ApplyTo(preset), name)
            {
                MinGap = settings.AtLeast("min_gap", 0.0) ?? 0,
            };
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"In '{name}': {error.Message}");
        }
    }
}

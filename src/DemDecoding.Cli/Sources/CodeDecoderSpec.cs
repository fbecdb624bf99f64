using System.Globalization;
using System.Numerics;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>Reads a code decoder's name with any settings, as in <c>adosd4:alpha=1.6:delta=4</c>.</summary>
internal static class CodeDecoderSpec
{
    public static readonly string[] Names =
        ["mbp4", "ambp4", "osd4-0", "osd4-1", "osd4-2", "osd4-3", "osd4-4", "adosd4"];

    /// <summary>The settings start from those of the family, if there is one.</summary>
    public static CodeDecoderOptions Parse(string spec, CodeFamily? family)
    {
        string[] parts = spec.Split(':');
        try
        {
            var options = CodeDecoderOptions.FromName(parts[0]);
            return parts.Skip(1).Aggregate(family?.Tune(options) ?? options, Apply);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw new UsageException($"In the decoder '{spec}': {error.Message}");
        }
    }

    private static CodeDecoderOptions Apply(CodeDecoderOptions options, string setting)
    {
        bool searches = options.WholeOrder is not null;
        return setting.Split('=') switch
        {
            ["iterations", var value] => options with { Iterations = Number<int>(value) },
            ["alpha", var value] => options with { Alpha = Number<double>(value) },
            ["schedule", ("parallel" or "serial") and var value] => options with { Serial = value == "serial" },
            ["reliability", "run_length"] when searches => options with { Reliability = ReliabilityOrder.RunLength },
            ["reliability", "entropy"] when searches => options with { Reliability = ReliabilityOrder.Entropy },
            ["reliability", "max"] when searches => options with { Reliability = ReliabilityOrder.Max },
            ["delta", var value] when searches => options with { Delta = Number<int>(value) },
            ["theta", var value] when options.Reduces => options with { Theta = Number<double>(value) },
            ["budget", var value] when options.Reduces => options with { Budget = Number<long>(value) },
            _ => throw new FormatException(
                $"'{setting}' is not among its settings: iterations=N, alpha=X, schedule=parallel|serial"
                + (searches ? ", reliability=run_length|entropy|max, delta=N" : "")
                + (options.Reduces ? ", theta=X, budget=N." : ".")),
        };
    }

    private static T Number<T>(string text)
        where T : INumber<T> => T.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
}

using System.Globalization;

namespace DemDecoding.Native;

/// <summary>A detailed result as text, which spares the caller from sizing an array for each of its lists.</summary>
internal static class ResultText
{
    /// <summary>A line each for the flipped observables, errors, columns, weight, gap and stage.</summary>
    public static string Of(DecodingResult result, Decoder decoder) => string.Join(
        '\n',
        string.Join(' ', Enumerable.Range(0, result.Observables.Count).Where(index => result.Observables[index])),
        string.Join(' ', result.Mechanisms),
        decoder.Options.Windows is null ? string.Join(' ', decoder.Model.ColumnsOf(result.Mechanisms)) : "",
        result.Weight.ToString(CultureInfo.InvariantCulture),
        result.Gap.ToString(CultureInfo.InvariantCulture),
        result.Stage.ToString().ToLowerInvariant());
}

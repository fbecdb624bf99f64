using System.Globalization;
using DemDecoding.Models;

namespace DemDecoding.Native;

/// <summary>A detailed result as text, which spares the caller from sizing an array for each of its lists.</summary>
internal static class ResultText
{
    /// <summary>A line each for the flipped observables, mechanisms, columns, weight, gap and stage.</summary>
    public static string Of(DecodingResult result, Decoder decoder) => string.Join(
        '\n',
        string.Join(' ', Enumerable.Range(0, result.Observables.Count).Where(index => result.Observables[index])),
        string.Join(' ', result.Mechanisms),
        decoder.Options.Windows is null ? string.Join(' ', Columns(result.Mechanisms, decoder.Model.Merged)) : "",
        result.Weight.ToString(CultureInfo.InvariantCulture),
        result.Gap.ToString(CultureInfo.InvariantCulture),
        result.Stage.ToString().ToLowerInvariant());

    /// <summary>The mechanisms of the merged model that an odd number of these errors belong to.</summary>
    private static int[] Columns(IEnumerable<int> errors, MergedModel model) =>
        ErrorList.Normalize(errors.Select(error => model.MechanismOf[error]).Where(column => column >= 0).ToArray())
            .ToArray();
}

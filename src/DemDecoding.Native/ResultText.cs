using System.Globalization;
using System.Runtime.CompilerServices;

namespace DemDecoding.Native;

/// <summary>A detailed result as text, which spares the caller from sizing an array for each of its lists.</summary>
internal static class ResultText
{
    private static readonly ConditionalWeakTable<DetectorErrorModel, ColumnFinder> Finders = [];

    /// <summary>A line each for the flipped observables, mechanisms, columns, weight, gap and stage.</summary>
    public static string Of(DecodingResult result, DetectorErrorModel model) => string.Join(
        '\n',
        string.Join(' ', Enumerable.Range(0, model.ObservableCount).Where(index => result.Observables[index])),
        string.Join(' ', result.Mechanisms),
        string.Join(' ', Finders.GetValue(model, model => new ColumnFinder(model)).Columns(result.Mechanisms)),
        result.Weight.ToString(CultureInfo.InvariantCulture),
        result.Gap.ToString(CultureInfo.InvariantCulture),
        result.Stage.ToString().ToLowerInvariant());

    /// <summary>Translates chosen <c>error</c> instructions into columns of the merged model.</summary>
    private sealed class ColumnFinder(DetectorErrorModel model)
    {
        private readonly Dictionary<int, int> columnOf =
            Enumerable.Range(0, model.MechanismCount).ToDictionary(column => model.Representatives[column]);

        private readonly int[] likeliestColumns =
            [.. Enumerable.Range(0, model.MechanismCount).Where(column => model.Priors[column] > 0.5)];

        /// <summary>A choice differs from the likeliest only in instructions that stand for columns.</summary>
        public SortedSet<int> Columns(IEnumerable<int> instructions)
        {
            var changed = instructions.ToHashSet();
            changed.SymmetricExceptWith(model.LikeliestInstructions);
            var columns = new SortedSet<int>(likeliestColumns);
            columns.SymmetricExceptWith(changed.Select(instruction => columnOf[instruction]));
            return columns;
        }
    }
}

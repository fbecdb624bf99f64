using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using DemDecoding.Windows;

namespace DemDecoding.Priors;

/// <summary>The priors of a batch once they are checked: a row for each shot, a column for each named error.</summary>
internal sealed class PriorTable
{
    private readonly ReadOnlyMemory<double> values;

    /// <summary>The named errors in increasing order, and the column of each.</summary>
    private readonly int[] errors, columns;

    /// <exception cref="ArgumentException">The shape, an error's number or a probability is wrong.</exception>
    public PriorTable(BatchDetails details, int shotCount, int errorCount)
    {
        values = details.Priors;
        int width = details.PriorMechanisms?.Count ?? errorCount;
        if (values.Length != (long)shotCount * width)
        {
            throw new ArgumentException(
                $"Expected {shotCount} shots of {width} priors, one for each mechanism, not {values.Length} priors.");
        }

        columns = [.. Enumerable.Range(0, width)];
        errors = [.. details.PriorMechanisms ?? columns];
        Array.Sort(errors, columns);
        CheckErrors(errorCount);
        if (FirstImproper(values.Span) is >= 0 and int wrong)
        {
            var (shot, column) = Math.DivRem(wrong, width);
            throw new ArgumentException(string.Create(
                CultureInfo.InvariantCulture,
                $"The prior of shot {details.FirstShot + shot}, column {column} (counting from 0) is "
                + $"{values.Span[wrong]}, not a probability from 0 to 1."));
        }
    }

    public ReadOnlySpan<double> this[int shot] => values.Span.Slice(shot * errors.Length, errors.Length);

    /// <summary>Lists the named errors that a window holds, as it numbers them, and their columns.</summary>
    public void Select(in Window window, IntList heldErrors, IntList heldColumns)
    {
        heldErrors.Clear();
        heldColumns.Clear();
        int count = window.Section.ErrorCount;
        if (count == 0)
            return;
        int found = Array.BinarySearch(errors, window.NumberOf(0)), last = window.NumberOf(count - 1);
        for (int index = found < 0 ? ~found : found; index < errors.Length && errors[index] <= last; index++)
        {
            if (window.Find(errors[index]) is >= 0 and int error)
            {
                heldErrors.Add(error);
                heldColumns.Add(columns[index]);
            }
        }
    }

    [MethodImpl(Kernel.Options)]
    private static int FirstImproper(ReadOnlySpan<double> values)
    {
        int at = 0;
        for (; at <= values.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            var some = new Vector<double>(values[at..]);
            if (!Vector.GreaterThanOrEqualAll(some, default) || !Vector.LessThanOrEqualAll(some, Vector<double>.One))
                break;
        }

        while (at < values.Length && values[at] is >= 0 and <= 1)
            at++;
        return at < values.Length ? at : -1;
    }

    private void CheckErrors(int errorCount)
    {
        for (int index = 0; index < errors.Length; index++)
        {
            if ((uint)errors[index] >= (uint)errorCount)
            {
                throw new ArgumentException($"Column {columns[index]} of the priors is for mechanism {errors[index]}, "
                    + $"but the model has {errorCount} errors, counting from 0.");
            }

            if (index > 0 && errors[index] == errors[index - 1])
            {
                throw new ArgumentException(
                    $"Columns {columns[index - 1]} and {columns[index]} of the priors are both "
                    + $"for mechanism {errors[index]}.");
            }
        }
    }
}

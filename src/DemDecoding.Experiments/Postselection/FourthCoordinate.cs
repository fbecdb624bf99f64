using System.Globalization;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Postselection;

/// <summary>By sinter's convention, a detector is post-selected if it has a fourth coordinate other than zero.</summary>
internal sealed partial class FourthCoordinate
{
    /// <summary>For each detector declared in a block, its fourth coordinate if it has one.</summary>
    private readonly Dictionary<long, double?> declared = [];
    private long detectorShift;
    private double coordinateShift;

    /// <param name="model">The text of a model that has been parsed, and so is well formed and within the limits.</param>
    public static int[] Marked(string model)
    {
        Stack<(FourthCoordinate Outer, long Repetitions)> open = [];
        FourthCoordinate block = new();
        int idleDepth = 0;
        foreach (Match instruction in Instruction().Matches(model))
        {
            double? fourth = instruction.Groups["arguments"].Value.Split(',') is [_, _, _, var text, ..]
                ? string.IsNullOrWhiteSpace(text) ? 0 : double.Parse(text, CultureInfo.InvariantCulture)
                : null;
            var numbers = instruction.Groups["number"].Captures
                .Select(number => long.Parse(number.ValueSpan, CultureInfo.InvariantCulture));
            switch (instruction.Groups["name"].Value.ToLowerInvariant())
            {
                case "detector" when idleDepth == 0:
                    foreach (long detector in numbers)
                        block.Declare(detector, fourth);
                    break;
                case "shift_detectors":
                    block.Shift(numbers.First(), fourth ?? 0);
                    break;
                case "repeat":
                    open.Push((block, numbers.First()));
                    idleDepth += numbers.First() == 0 ? 1 : 0;
                    block = new();
                    break;
                case "}":
                    var (outer, repetitions) = open.Pop();
                    idleDepth -= repetitions == 0 ? 1 : 0;
                    outer.Repeat(block, repetitions);
                    block = outer;
                    break;
            }
        }

        return [.. block.declared.Where(entry => entry.Value is not (null or 0)).Select(entry => (int)entry.Key)];
    }

    private void Declare(long detector, double? coordinate) =>
        declared.TryAdd(detectorShift + detector, coordinateShift + coordinate);

    private void Shift(long detectors, double coordinate) =>
        (detectorShift, coordinateShift) = (detectorShift + detectors, coordinateShift + coordinate);

    /// <summary>Only passes that declare new detectors are walked, so the limit on detectors bounds the work.</summary>
    private void Repeat(FourthCoordinate body, long repetitions)
    {
        long walked = body.declared.Count > 0 && body.detectorShift > 0 ? repetitions : Math.Min(repetitions, 1);
        for (long pass = 0; pass < walked; pass++)
        {
            foreach (var (detector, coordinate) in body.declared)
                Declare(detector, coordinate);
            Shift(body.detectorShift, body.coordinateShift);
        }

        Shift((repetitions - walked) * body.detectorShift, (repetitions - walked) * body.coordinateShift);
    }

    [GeneratedRegex(@"#[^\r\n]*|(?<name>\}|\w+)(\[[^\]]*\])?(\((?<arguments>[^)]*)\))?"
        + @"([ \t\v\f]+([DdLl]?(?<number>[0-9]+)|\^))*")]
    private static partial Regex Instruction();
}

namespace DemDecoding.Models;

/// <summary>A <c>repeat</c> block of two or more passes, and what each pass adds. It is filled in at its end.</summary>
internal sealed class Loop(Loop? outer, long passes)
{
    public Loop? Outer => outer;

    public long Passes => passes;

    /// <summary>Where the block ends among the stored errors.</summary>
    public int End { get; set; }

    /// <summary>The errors of one pass, with its inner loops unrolled.</summary>
    public int Length { get; set; }

    /// <summary>How far one pass shifts the detectors; 0 if it names none.</summary>
    public int Stride { get; set; }

    public double[] CoordinateStride { get; set; } = [];
}

/// <summary>Stored errors from <paramref name="Start"/> to <paramref name="End"/> with no brace between them.</summary>
/// <param name="Start">The first one.</param>
/// <param name="End">The one after the last.</param>
/// <param name="Skipped">What to add to an error's stored index to get the number of its first pass.</param>
/// <param name="Loop">The innermost loop around them.</param>
internal sealed record Stretch(int Start, int End, int Skipped, Loop? Loop);

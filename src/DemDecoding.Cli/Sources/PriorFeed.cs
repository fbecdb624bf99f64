using DemDecoding.Files;
using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>A <c>.npy</c> file of priors, which must hold exactly one row for each shot.</summary>
internal sealed class PriorFeed : IDisposable
{
    private readonly NpyReader array;
    private double[] rows = [];

    public PriorFeed(string path, string? mechanismsPath, DetectorErrorModel model)
    {
        Mechanisms = mechanismsPath is null ? null : IntegerList.Load(mechanismsPath);
        Width = Mechanisms?.Length ?? model.ErrorCount;
        array = new NpyReader(InputFile.Open(path), path);
        if (array.Shape is [_, long columns] ? columns == Width : array.Shape.Length == 1 && Width == 1)
            return;

        array.Dispose();
        string owner = mechanismsPath is null
            ? "each error of the model. To give only some, list them in --prior_errors"
            : $"each error in {mechanismsPath}";
        throw array.Error($"the priors have shape {array.ShapeText}, not (shots, {Width}). There must be a row for "
            + $"each shot and a column for {owner}.");
    }

    public string Name => array.Name;

    /// <summary>The errors that the columns are for, or null if they are for all.</summary>
    public int[]? Mechanisms { get; }

    public int Width { get; }

    public ReadOnlyMemory<double> Next(int count)
    {
        if (array.RowsRead + count > array.Shape[0])
            throw array.Error($"there is no row for shot {array.Shape[0]}, counting from 0, in {array.ShapeText}.");
        Scratch.Reserve(ref rows, count * Width);
        array.Read(count, rows.AsSpan(0, count * Width));
        return rows.AsMemory(0, count * Width);
    }

    public void RequireEnd()
    {
        if (array.RowsRead < array.Shape[0])
            throw array.Error($"there are {array.Shape[0]} rows of priors for only {array.RowsRead} shots.");
    }

    public void Dispose() => array.Dispose();
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace DemDecoding.Experiments;

/// <summary>Draws shots from a detector error model, with no Python.</summary>
public sealed class ModelShotSource : IShotSource, IReleasable
{
    private readonly Reloadable<ModelSampler> sampler;

    /// <summary>Samples a model's errors.</summary>
    public ModelShotSource(DetectorErrorModel model)
        : this(new Reloadable<DetectorErrorModel>(model ?? throw new ArgumentNullException(nameof(model))))
    {
    }

    internal ModelShotSource(Reloadable<DetectorErrorModel> model)
    {
        (Model, DetectorCount, ObservableCount) = (model, model.Value.DetectorCount, model.Value.ObservableCount);
        sampler = new(() => new ModelSampler(model.Value, seed: 0));
    }

    /// <inheritdoc/>
    public int DetectorCount { get; }

    /// <inheritdoc/>
    public int ObservableCount { get; }

    /// <inheritdoc/>
    public string Definition => field ??= $"model {DetectorCount} {ObservableCount} {Digest(Model.Value)}";

    internal Reloadable<DetectorErrorModel> Model { get; }

    /// <inheritdoc/>
    public void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables) =>
        sampler.Value.Reseeded(seed).Sample(detectionEvents, observables);

    void IReleasable.Release() => sampler.Release();

    /// <summary>
    /// A hash of the mechanisms, so that comments, tags and line ends in the file make no difference.
    /// </summary>
    private static string Digest(DetectorErrorModel model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(model.ColumnPriors));
        foreach (var matrix in new[] { model.CheckMatrix, model.ObservableMatrix })
        {
            hash.AppendData(MemoryMarshal.AsBytes(matrix.ColumnStarts.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(matrix.RowIndices.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace DemDecoding.Experiments;

/// <summary>Draws shots from a detector error model, with no Python.</summary>
/// <param name="model">The mechanisms to sample.</param>
public sealed class ModelShotSource(DetectorErrorModel model) : IShotSource
{
    private readonly Lazy<ModelSampler> sampler = new(() => new ModelSampler(model, seed: 0));

    /// <inheritdoc/>
    public int DetectorCount => model.DetectorCount;

    /// <inheritdoc/>
    public int ObservableCount => model.ObservableCount;

    /// <inheritdoc/>
    public string Definition => field ??= $"model {DetectorCount} {ObservableCount} {Digest()}";

    internal DetectorErrorModel Model => model;

    /// <inheritdoc/>
    public void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables) =>
        sampler.Value.Reseeded(seed).Sample(detectionEvents, observables);

    /// <summary>
    /// A hash of the mechanisms, so that comments, tags and line ends in the file make no difference.
    /// </summary>
    private string Digest()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(MemoryMarshal.AsBytes(model.Priors));
        foreach (var matrix in new[] { model.CheckMatrix, model.ObservableMatrix })
        {
            hash.AppendData(MemoryMarshal.AsBytes(matrix.ColumnStarts.AsSpan()));
            hash.AppendData(MemoryMarshal.AsBytes(matrix.RowIndices.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}

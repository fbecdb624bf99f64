using System.Globalization;
using System.Runtime.InteropServices;
using DemDecoding.Files;
using DemDecoding.Models;

namespace DemDecoding;

/// <summary>
/// Independent error mechanisms, each with a probability and the detectors and observables that it flips. Errors with
/// equal targets are merged into one mechanism; those that never happen or flip nothing are dropped. Immutable.
/// </summary>
public sealed class DetectorErrorModel
{
    private readonly double[] priors;

    internal DetectorErrorModel(int detectorCount, int observableCount, ErrorList errors)
    {
        var merged = new MechanismMerger(errors);
        (CheckMatrix, ObservableMatrix) = merged.Matrices(detectorCount, observableCount);
        priors = merged.Priors;
        Representatives = merged.Representatives;
        LikeliestInstructions = merged.LikeliestErrors;
        Warnings = FindWarnings().AsReadOnly();
    }

    /// <summary>The number of detectors: the bits in a shot's detection events.</summary>
    public int DetectorCount => CheckMatrix.RowCount;

    /// <summary>The number of logical observables: the bits in a prediction.</summary>
    public int ObservableCount => ObservableMatrix.RowCount;

    /// <summary>The number of mechanisms after merging.</summary>
    public int MechanismCount => priors.Length;

    /// <summary>H: a row for each detector and a column for each mechanism.</summary>
    public SparseBinaryMatrix CheckMatrix { get; }

    /// <summary>L: a row for each observable and a column for each mechanism.</summary>
    public SparseBinaryMatrix ObservableMatrix { get; }

    /// <summary>The probability of each mechanism: above 0 and at most 1.</summary>
    public ReadOnlySpan<double> Priors => priors;

    /// <summary>What is legal in this model but probably not meant, such as an undetectable logical error.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>For each mechanism, the <c>error</c> instruction that stands for it, in flattened order.</summary>
    internal int[] Representatives { get; }

    /// <summary>The likeliest set of instructions. Its XOR is that of the mechanisms above one half.</summary>
    internal int[] LikeliestInstructions { get; }

    /// <summary>Reads a file in Stim's <c>.dem</c> format, plain or gzipped.</summary>
    /// <exception cref="InvalidInputException">The file is not a model, or is past a limit.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static DetectorErrorModel Load(string path, ModelLimits? limits = null)
    {
        limits ??= ModelLimits.Default;
        using var input = TextInput.Open(path, limits.MaxLineLength);
        return DemParser.Parse(input, limits);
    }

    /// <summary>Reads text in Stim's <c>.dem</c> format.</summary>
    /// <exception cref="InvalidInputException">The text is not a model, or is past a limit.</exception>
    public static DetectorErrorModel Parse(string text, ModelLimits? limits = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        limits ??= ModelLimits.Default;
        using var input = TextInput.FromString(text, "The model", limits.MaxLineLength);
        return DemParser.Parse(input, limits);
    }

    /// <summary>
    /// Builds a model with one error for each column of H and L. <see cref="DecodingResult.Mechanisms"/> then refers
    /// to these columns.
    /// </summary>
    public static DetectorErrorModel FromMatrices(
        SparseBinaryMatrix checks, SparseBinaryMatrix observables, ReadOnlySpan<double> priors)
    {
        ArgumentNullException.ThrowIfNull(checks);
        ArgumentNullException.ThrowIfNull(observables);
        if (checks.ColumnCount != priors.Length || observables.ColumnCount != priors.Length)
        {
            throw new ArgumentException($"The check matrix has {checks.ColumnCount} columns, the observable matrix "
                + $"has {observables.ColumnCount} and there are {priors.Length} priors. All three must agree.");
        }

        var errors = new ErrorList(priors.Length, checks.NonzeroCount + observables.NonzeroCount);
        List<int> targets = [];
        for (int column = 0; column < priors.Length; column++)
        {
            if (priors[column] is not (>= 0 and <= 1))
            {
                throw new ArgumentException(string.Create(
                    CultureInfo.InvariantCulture, $"Prior {column} is {priors[column]}, not a probability from 0 to 1."));
            }

            targets.Clear();
            foreach (int observable in observables.Column(column))
                targets.Add(~observable);
            targets.Reverse();
            targets.AddRange(checks.Column(column));
            errors.Add(priors[column], CollectionsMarshal.AsSpan(targets));
        }

        return new DetectorErrorModel(checks.RowCount, observables.RowCount, errors);
    }

    private List<string> FindWarnings()
    {
        int undetectable = 0, first = 0;
        for (int mechanism = MechanismCount - 1; mechanism >= 0; mechanism--)
        {
            if (CheckMatrix.Column(mechanism).IsEmpty)
                (undetectable, first) = (undetectable + 1, mechanism);
        }

        List<string> warnings = [];
        if (undetectable > 0)
        {
            string others = undetectable > 1 ? $" It is one of {undetectable}." : "";
            warnings.Add(string.Create(
                CultureInfo.InvariantCulture,
                $"The model holds an undetectable logical error: with probability {priors[first]:G6}, error "
                + $"{Representatives[first]} (counting from 0) flips L{ObservableMatrix.Column(first)[0]} and no "
                + $"detector.{others}"));
        }

        if (ObservableCount == 0)
            warnings.Add("The model has no observables, so every prediction is empty and none can be wrong.");
        return warnings;
    }
}

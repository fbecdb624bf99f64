using DemDecoding.Files;
using DemDecoding.Learning;
using DemDecoding.Models;

namespace DemDecoding;

/// <summary>A model whose probabilities were fitted to detection events, and how well it fits them.</summary>
public sealed class LearnedModel
{
    private LearnedModel(string text, ModelFit fit, List<string> warnings, ModelLimits limits) =>
        (Text, Fit, Warnings, Limits) = (text, fit, warnings, limits);

    /// <summary>The given text with other probabilities, and with its loops of errors unrolled.</summary>
    public string Text { get; }

    /// <summary>The same, ready for a <see cref="Decoder"/>.</summary>
    public DetectorErrorModel Model => field ??= DetectorErrorModel.Parse(Text, Limits);

    /// <summary>The shots beside the given model and the learned one.</summary>
    public ModelFit Fit { get; }

    /// <summary>What was odd about the shots.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private ModelLimits Limits { get; }

    /// <summary>Fits a model's probabilities to shots. The same shots in the same order give the same model.</summary>
    /// <param name="text">The model to start from, in Stim's <c>.dem</c> format.</param>
    /// <param name="detectionEvents">The shots, which are read once. A batch may be reused for the next.</param>
    /// <param name="limits">Those of the model.</param>
    /// <param name="threads">The most threads to use; 0 takes all cores.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">The text is no model with errors, or there are no shots.</exception>
    public static LearnedModel Learn(
        string text,
        IEnumerable<ShotBatch> detectionEvents,
        ModelLimits? limits = null,
        int threads = 0,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        return Learn(text, DetectorErrorModel.Parse(text, limits), detectionEvents, threads, cancellation);
    }

    /// <summary>Reads a model's text, and the model.</summary>
    internal static (string Text, DetectorErrorModel Model) Read(TextInput input, ModelLimits limits)
    {
        string text = input.ReadToEnd();
        using var again = TextInput.FromString(text, input.Name, limits.MaxLineLength);
        return (text, DemParser.Parse(again, limits));
    }

    internal static LearnedModel Learn(
        string text,
        DetectorErrorModel model,
        IEnumerable<ShotBatch> batches,
        int threads,
        CancellationToken cancellation,
        Action<int>? reportStep = null)
    {
        if (model.CheckMatrix.NonzeroCount == 0)
        {
            throw new InvalidInputException("The model has no errors that fire a detector, so there is nothing to "
                + "learn. If it is a circuit's, put a guess of the noise on that first.");
        }

        List<string> warnings = [];
        var learner = Learner.Run(model, batches.Select(Checked), threads, reportStep, cancellation);
        if (learner.Seen.Shots == 0)
            throw new InvalidInputException("There are no shots to learn from.");
        if (learner.Unexplained > 0)
            warnings.Add($"Left out {learner.Unexplained} shots that no set of the model's errors explains.");
        if (learner.ShotsFitted == 0)
            warnings.Add("No step fitted the held-out shots better than the given model, so its probabilities stay.");
        var rewriter = new DemRewriter(text);
        return new LearnedModel(
            rewriter.Rewrite(ErrorShares.Of(model, rewriter.Forms(), learner.Priors, learner.ShotsFitted)),
            new ModelFit(model, learner),
            warnings,
            model.Rolled.Limits);

        ShotBatch Checked(ShotBatch batch, int index)
        {
            Arguments.RequireCount(batch.BitsPerShot, model.DetectorCount, "detectors", "detectionEvents");
            if (index == 0 && ShotOrigin.Doubt(model, batch, "The shots") is { } doubt)
                warnings.Add(doubt);
            return batch;
        }
    }
}

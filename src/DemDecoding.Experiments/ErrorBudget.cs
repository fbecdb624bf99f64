using DemDecoding.Experiments.Budgets;
using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Sampling;
using Microsoft.Data.Analysis;

namespace DemDecoding.Experiments;

/// <summary>
/// How much of a logical error rate each source of noise causes. A source's exponent is d ln(rate) / d ln(its noise),
/// with the decoder held as it is: at an exponent of 1.5, a tenth less of that noise gives about 15% fewer failures.
/// Every interval is a 95% one.
/// </summary>
public sealed class ErrorBudget
{
    /// <summary>With fewer failures, the spread between them says too little.</summary>
    private const int FewestFailures = 10;

    private readonly FailureHarvest harvest;
    private readonly NoiseSources sources;

    internal ErrorBudget(
        DetectorErrorModel model, NoiseSources sources, IBatchDecoder? decoder, BudgetOptions options,
        CancellationToken cancellation)
    {
        decoder ??= new ModelDecoder(model);
        if (model.ObservableCount == 0 || model.ColumnCount == 0)
            throw new InvalidInputException("A budget needs both noise and an observable that it can flip.");
        if (options.FailingShots > 0 && decoder is not ModelDecoder)
            throw new InvalidInputException($"{decoder.Name} gives no corrections, which failing shots need.");
        decoder.Prepare();
        var ofDecoder = (decoder as IDetailedDecoder)?.Warnings ?? [];
        foreach (string warning in sources.Warnings.Union(model.Warnings).Union(ofDecoder))
            options.Warn(warning);
        var faults = new Faults(model);
        (this.sources, By) = (sources, options.By);
        harvest = new FailureHarvest(faults, new Sensitivity(model, faults, sources), decoder, options, cancellation);
        if (harvest.Verdict.Rate is not { } rate)
            throw new InvalidInputException($"The estimate gave no rate to share out. {harvest.Verdict.Note}");
        if (Failures < FewestFailures)
        {
            throw new InvalidInputException($"{Failures} of {Shots} shots failed, and a budget needs {FewestFailures}. "
                + (options.Estimates ? "Allow more time." : "Sample more, or give --seconds to use an estimate."));
        }

        Exponents = [.. harvest.Sums.Sources.OrderByDescending(source => source.Best)];
        (Rate, Total) = ((rate.Best, rate.Low, rate.High), harvest.Sums.Total);
        FailingShots = decoder is ModelDecoder ours ? Describe(model, faults, ours.Decoder, cancellation) : [];
    }

    /// <summary>
    /// The columns <c>name, exponent, low, high, share</c>, the largest first. A share is the exponent over their sum.
    /// </summary>
    public DataFrame Sources => new(
        new StringDataFrameColumn("name", Exponents.Select(source => source.Name)),
        new DoubleDataFrameColumn("exponent", Exponents.Select(source => source.Best)),
        new DoubleDataFrameColumn("low", Exponents.Select(source => source.Low)),
        new DoubleDataFrameColumn("high", Exponents.Select(source => source.High)),
        new DoubleDataFrameColumn("share", Exponents.Select(source => source.Best / Total.Best)));

    /// <summary>The sum of the exponents: the slope of the rate against p, about (d + 1) / 2 at low noise.</summary>
    public (double Best, double Low, double High) Slope => (Total.Best, Total.Low, Total.High);

    /// <summary>The logical error rate per shot.</summary>
    public (double Best, double Low, double High) Rate { get; }

    /// <summary>The shots that were decoded. An estimate draws most of them at raised noise.</summary>
    public long Shots => harvest.TrialCount;

    /// <summary>The failures that the budget rests on. Those of an estimate are not independent.</summary>
    public long Failures => harvest.Sums.Failures;

    /// <summary>As many of them as were asked for.</summary>
    public IReadOnlyList<FailingShot> FailingShots { get; }

    internal Exponent[] Exponents { get; }

    internal Exponent Total { get; }

    internal BudgetGrouping By { get; }

    internal string Method => harvest.Verdict.Method;

    /// <summary>The budget of a model, by the tags of its errors.</summary>
    /// <param name="model">The text of the model, in Stim's format.</param>
    /// <param name="decoder">By default, ours for this model.</param>
    /// <param name="options">The work, by default 100,000 shots.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The text is no model, or there were too few failures.</exception>
    public static ErrorBudget OfModel(
        string model, IBatchDecoder? decoder = null, BudgetOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new BudgetOptions();
        return new ErrorBudget(
            DetectorErrorModel.Parse(model), NoiseSources.OfModel(model, options.By), decoder, options, cancellation);
    }

    /// <summary>
    /// Draws bars, and for qubits their layout too, into a <c>.png</c>, <c>.svg</c> or <c>.pdf</c> file. Of the
    /// options, the title and the size count.
    /// </summary>
    public void Plot(string figure, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(figure);
        if (!FigureFormat.IsKnown(figure))
            throw new ArgumentException($"'{figure}' does not end in {FigureFormat.Choices}.", nameof(figure));
        var layout = By == BudgetGrouping.Qubit ? sources.Coordinates : null;
        BudgetPlot.Of(Exponents, layout, options ?? new PlotOptions()).Save(figure);
    }

    private FailingShot[] Describe(
        DetectorErrorModel model, Faults faults, Decoder decoder, CancellationToken cancellation)
    {
        int[] likely = [.. Enumerable.Range(0, model.ColumnCount).Where(column => model.ColumnPriors[column] > 0.5)];
        var shots = harvest.Examples.ConvertAll(error =>
        {
            HashSet<int> happened = [.. error.Select(fault => faults.Columns[fault])];
            happened.SymmetricExceptWith(likely);
            var events = new bool[model.DetectorCount];
            foreach (int detector in happened.SelectMany(column => model.CheckMatrix.Column(column).ToArray()))
                events[detector] ^= true;
            int[] chosen = decoder.Model.ColumnsOf(decoder.DecodeDetailed(events, cancellation).Mechanisms);
            return (Faults: Fault.Of(model, happened), Correction: Fault.Of(decoder.Model, chosen));
        });

        // One pass over the circuit places them all.
        Fault[] all = [.. shots.SelectMany(shot => shot.Faults.Concat(shot.Correction))];
        var placed = all.Zip(sources.Locate?.Invoke(all) ?? all).ToDictionary();
        return [.. shots.Select(shot => new FailingShot(
            [.. shot.Faults.Select(fault => placed[fault])], [.. shot.Correction.Select(fault => placed[fault])]))];
    }
}

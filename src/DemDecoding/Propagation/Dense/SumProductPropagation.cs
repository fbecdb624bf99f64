using System.Runtime.CompilerServices;
using DemDecoding.Models;

namespace DemDecoding.Propagation;

/// <summary>Makes <see cref="SumProductPropagation{T}"/> for a vector width.</summary>
internal static class SumProductPropagation
{
    public static IPropagation Create(DecodingProblem problem, DecoderOptions options, int vectorBits) =>
        vectorBits switch
        {
            512 => new SumProductPropagation<FloatLanes512>(problem, options),
            256 => new SumProductPropagation<FloatLanes256>(problem, options),
            128 => new SumProductPropagation<FloatLanes128>(problem, options),
            _ => throw new ArgumentOutOfRangeException(nameof(vectorBits)),
        };
}

/// <summary>
/// Binary sum-product belief propagation with memory. A posterior is the prior plus the checks' messages over alpha,
/// and a variable tells a check its posterior less that check's whole message.
/// </summary>
internal sealed class SumProductPropagation<T> : FloatLanesPropagation<T>
    where T : unmanaged, IFloatLanes<T>
{
    private readonly SparseBinaryMatrix variablesOfChecks;
    private readonly float[] priors;
    private readonly FloatLanesArray<T> posteriors, heard, messages, answers, scratch;
    private readonly bool parallel;
    private readonly float step;
    private readonly double reliableBits;

    public SumProductPropagation(DecodingProblem problem, DecoderOptions options)
        : base(problem.Checks, options.Iterations)
    {
        variablesOfChecks = problem.Checks.Transpose();
        priors = Array.ConvertAll(problem.Weights, weight => (float)(weight / Math.Log(2)));
        parallel = options.Schedule == Schedule.Parallel;
        step = (float)(1 / options.Alpha);
        reliableBits = Math.Log2(options.Theta / (1 - options.Theta));

        int degree = 0;
        for (int check = 0; check < variablesOfChecks.ColumnCount; check++)
            degree = Math.Max(degree, variablesOfChecks.Column(check).Length);
        (answers, scratch, messages) = (new(degree), new(2 * degree), new(problem.Checks.NonzeroCount));
        posteriors = new(priors.Length);

        // The posteriors that the checks hear: those of the last iteration, or on the layered schedule the newest.
        heard = parallel ? new(priors.Length) : posteriors;
    }

    [MethodImpl(Kernel.Options)]
    protected override void Iterate(T continuing)
    {
        var beliefs = posteriors.Span;
        for (int column = 0; column < priors.Length; column++)
            beliefs[column] = T.Select(continuing, beliefs[column], priors[column]);
        for (int lane = 0; lane < T.Count; lane++)
        {
            foreach (var (column, weight) in NewWeights(lane))
                posteriors[column, lane] = (float)(weight / Math.Log(2));
        }

        if (parallel)
            beliefs.CopyTo(heard.Span);

        for (int check = 0; check < variablesOfChecks.ColumnCount; check++)
            UpdateCheck(check, continuing);
        for (int column = 0; column < beliefs.Length; column++)
            Parity.Decide(column, T.LessThan(beliefs[column], 0f));
    }

    [MethodImpl(Kernel.Options)]
    protected override void Rate(int lane, Beliefs beliefs)
    {
        for (int column = 0; column < priors.Length; column++)
        {
            double bits = Math.Abs(posteriors[column, lane]);
            beliefs.Rate(column, bits, reliable: bits > reliableBits);
        }
    }

    protected override void ReadPosteriors(int lane, Span<double> ratios)
    {
        for (int column = 0; column < priors.Length; column++)
            ratios[column] = posteriors[column, lane] * Math.Log(2);
    }

    [MethodImpl(Kernel.Options)]
    private void UpdateCheck(int check, T continuing)
    {
        var variables = variablesOfChecks.Column(check);
        var sent = messages.Span.Slice(variablesOfChecks.ColumnStarts[check], variables.Length);
        Span<T> fresh = answers.Span[..variables.Length], source = heard.Span, target = posteriors.Span;
        for (int edge = 0; edge < variables.Length; edge++)
            fresh[edge] = source[variables[edge]] - (sent[edge] & continuing);

        SumProduct<T>.Answer(fresh, Parity.SyndromeSigns[check], scratch.Span);
        T scale = step;
        for (int edge = 0; edge < variables.Length; edge++)
        {
            target[variables[edge]] += (fresh[edge] - (sent[edge] & continuing)) * scale;
            sent[edge] = fresh[edge];
        }
    }
}

using System.Numerics;
using DemDecoding.Contracts;

namespace DemDecoding.Propagation;

/// <summary>
/// Keeps one shot in each vector lane. A shot leaves when it converges or runs out of iterations, and the next one
/// takes its lane. A subclass supplies the messages.
/// </summary>
internal abstract class FloatLanesPropagation<T>(SparseBinaryMatrix checks, int maxIterations) : IPropagation
    where T : unmanaged, IFloatLanes<T>
{
    private readonly Beliefs beliefs = new(checks.ColumnCount);
    private readonly FloatLanesArray<T> ages = new(1);
    private readonly int[] shots = new int[T.Count], iterations = new int[T.Count];
    private IShotBlock block = null!;
    private int nextShot;

    // Sets of lanes.
    private uint busy, finished, unsatisfied;

    protected FloatLanesParity<T> Parity { get; } = new(checks);

    public void Start(IShotBlock block)
    {
        (this.block, nextShot, busy, finished) = (block, 0, 0, 0);
        Array.Clear(iterations);
        Parity.Clear();
    }

    public Beliefs? Next()
    {
        while (finished == 0)
        {
            for (; nextShot < block.Count && BitOperations.PopCount(busy) < T.Count; nextShot++)
            {
                if (block.Syndrome(nextShot).IsEmpty && block.Posteriors(nextShot).IsEmpty)
                {
                    beliefs.Reset(nextShot++, iterations: 0, converged: true);
                    return beliefs;
                }

                Enter(BitOperations.TrailingZeroCount(~busy), nextShot);
            }

            if (busy == 0)
                return null;
            Step();
        }

        return Leave(BitOperations.TrailingZeroCount(finished));
    }

    /// <summary>
    /// Updates every message once, and gives the hard decisions to <see cref="Parity"/>. Lanes outside the mask first
    /// go back to the priors.
    /// </summary>
    protected abstract void Iterate(T continuing);

    /// <summary>Rates every column for a lane that did not converge.</summary>
    protected abstract void Rate(int lane, Beliefs beliefs);

    /// <summary>Writes a lane's log-likelihood ratios in nats, if the messages are about single columns.</summary>
    protected virtual void ReadPosteriors(int lane, Span<double> ratios) => throw new NotSupportedException();

    /// <summary>During a lane's first iteration, the weights that its shot brings; afterwards none.</summary>
    protected ReadOnlySpan<ColumnWeight> NewWeights(int lane) =>
        iterations[lane] == 1 ? block.Reweighed(shots[lane]) : [];

    private void Enter(int lane, int shot)
    {
        (shots[lane], iterations[lane]) = (shot, 0);
        Parity.Toggle(lane, block.Syndrome(shot));
        busy |= 1u << lane;
    }

    private void Step()
    {
        block.Cancellation.ThrowIfCancellationRequested();
        for (int lane = 0; lane < T.Count; lane++)
        {
            ages[0, lane] = iterations[lane];
            if ((busy >> lane & 1) != 0 && ++iterations[lane] == maxIterations)
                finished |= 1u << lane;
        }

        Parity.ClearDecisions();
        Iterate(T.LessThan(0f, ages.Span[0]));
        unsatisfied = Parity.Unsatisfied();
        finished |= busy & ~unsatisfied;
    }

    private Beliefs Leave(int lane)
    {
        beliefs.Reset(shots[lane], iterations[lane], converged: (unsatisfied >> lane & 1) == 0);
        Parity.ReadDecision(lane, beliefs);
        if (!beliefs.Converged)
            Rate(lane, beliefs);
        if (block.Posteriors(shots[lane]) is { IsEmpty: false } ratios)
            ReadPosteriors(lane, ratios);
        Parity.Toggle(lane, block.Syndrome(shots[lane]));
        (busy, finished, iterations[lane]) = (busy ^ 1u << lane, finished ^ 1u << lane, 0);
        return beliefs;
    }
}

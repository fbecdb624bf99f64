using DemDecoding.Decoding;
using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>MBP4 on the random serial schedule, and AMBP4, which attempts it with one alpha after another.</summary>
/// <remarks>
/// All lanes share the order of the qubits, so they start together, as a wave, and each holds one attempt at one shot.
/// When fewer shots than lanes remain, a shot's next attempts run side by side. The earliest that converges counts.
/// </remarks>
internal sealed class SerialMbp4<T> : IPropagation
    where T : unmanaged, IFloatLanes<T>
{
    private const double LeastAlpha = 0.5, AlphaStep = 0.01;

    private readonly CodeDecoderOptions options;
    private readonly int attemptCount;
    private readonly PauliMessages<T> messages;
    private readonly QubitBeliefs<T> qubits;
    private readonly int[] order;
    private readonly FloatLanesParity<T> parity;
    private readonly Beliefs beliefs;
    private readonly FloatLanesArray<T> steps = new(1), convergedAt = new(1);
    private readonly List<(int Shot, int Attempt)> lanes = new(T.Count);

    /// <summary>The next attempt of each shot that has any left, in turn.</summary>
    private readonly Queue<(int Shot, int Attempt)> waiting = new();
    private bool[] done = [];
    private IShotBlock block = null!;
    private int nextShot, nextLane;

    public SerialMbp4(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options)
    {
        this.options = options;
        attemptCount = options.IsAdaptive ? 1 + (int)Math.Max((options.Alpha - LeastAlpha) / AlphaStep + 1e-6, 0) : 1;
        qubits = new(noise, options);
        (messages, parity) = (new(new PauliGraph(code), qubits), new(code.SyndromeMatrix));
        (beliefs, order) = (new(2 * code.QubitCount), new int[code.QubitCount]);
    }

    public void Start(IShotBlock block)
    {
        (this.block, nextShot, nextLane) = (block, 0, 0);
        lanes.Clear();
        waiting.Clear();
        Scratch.Reserve(ref done, block.Count);
        Array.Clear(done);
    }

    public Beliefs? Next()
    {
        for (; nextShot < block.Count; nextShot++)
        {
            if (block.Syndrome(nextShot).IsEmpty)
            {
                beliefs.Reset(nextShot++, iterations: 0, converged: true);
                return beliefs;
            }

            waiting.Enqueue((nextShot, 0));
        }

        while (nextLane < lanes.Count || RunWave())
        {
            int lane = nextLane++;
            var (shot, attempt) = lanes[lane];
            bool converged = HasConverged(lane);
            if (done[shot] || (!converged && attempt < attemptCount - 1))
                continue;

            done[shot] = true;
            int iterations = converged ? (int)convergedAt[0, lane] : options.Iterations;
            beliefs.Reset(shot, attempt * options.Iterations + iterations, converged);
            parity.ReadDecision(lane, beliefs);
            if (!converged)
                qubits.Rate(lane, beliefs);
            return beliefs;
        }

        return null;
    }

    /// <summary>Fills the lanes and iterates until none can change an answer. False if no shot was waiting.</summary>
    private bool RunWave()
    {
        FillLanes();
        if (lanes.Count == 0)
            return false;

        messages.Reset();
        convergedAt.Span.Clear();
        uint needed = (1u << lanes.Count) - 1;
        for (int iteration = 1; iteration <= options.Iterations && needed != 0; iteration++)
        {
            block.Cancellation.ThrowIfCancellationRequested();
            Mbp4.Shuffle(iteration, order);
            messages.UpdateSerially(order, steps.Span[0], parity.SyndromeSigns);
            parity.ClearDecisions();
            qubits.Decide(continuing: T.LessThan(1f, iteration), frozen: T.LessThan(0f, convergedAt.Span[0]), parity);
            for (uint fresh = needed & ~parity.Unsatisfied(); fresh != 0; fresh &= fresh - 1)
            {
                int lane = (int)uint.TrailingZeroCount(fresh);
                convergedAt[0, lane] = iteration;
                for (int later = lane; later < lanes.Count; later++)
                    needed &= lanes[later].Shot == lanes[lane].Shot ? ~(1u << later) : ~0u;
            }
        }

        return true;
    }

    private void FillLanes()
    {
        nextLane = 0;
        lanes.Clear();
        parity.Clear();
        while (lanes.Count < T.Count && waiting.TryDequeue(out var next))
        {
            if (done[next.Shot])
                continue;
            parity.Toggle(lanes.Count, block.Syndrome(next.Shot));
            steps[0, lanes.Count] = (float)(1 / (options.Alpha - next.Attempt * AlphaStep));
            lanes.Add(next);
            if (next.Attempt + 1 < attemptCount)
                waiting.Enqueue((next.Shot, next.Attempt + 1));
        }
    }

    private bool HasConverged(int lane) => convergedAt[0, lane] > 0;
}

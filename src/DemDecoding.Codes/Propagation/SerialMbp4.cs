using DemDecoding.Contracts;
using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>MBP4 on the random serial schedule, and AMBP4, which attempts it with one alpha after another.</summary>
/// <remarks>
/// All lanes share the order of the qubits, so they start together, as a wave of shots on the same attempt. Each
/// attempt has orders of its own: repeating one set of them lowers AMBP4's threshold on surface codes.
/// </remarks>
internal sealed class SerialMbp4<T> : IPropagation
    where T : unmanaged, IFloatLanes<T>
{
    private const double LeastAlpha = 0.5, AlphaStep = 0.01;

    private readonly CodeDecoderOptions options;
    private readonly int lastAttempt;
    private readonly PauliMessages<T> messages;
    private readonly QubitBeliefs<T> qubits;
    private readonly FloatLanesParity<T> parity;
    private readonly Beliefs beliefs;
    private readonly int[] order;

    /// <summary>The iteration in which each lane converged, or 0.</summary>
    private readonly FloatLanesArray<T> convergedAt = new(1);
    private readonly List<int> wave = new(T.Count);
    private readonly Queue<(int Shot, int Attempt)> waiting = new();
    private IShotBlock block = null!;
    private int nextShot, nextLane, attempt;

    public SerialMbp4(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options)
    {
        this.options = options;
        lastAttempt = options.IsAdaptive ? (int)Math.Max((options.Alpha - LeastAlpha) / AlphaStep + 1e-6, 0) : 0;
        qubits = new(noise, options);
        (messages, parity) = (new(new PauliGraph(code), qubits), new(code.SyndromeMatrix));
        (beliefs, order) = (new(2 * code.QubitCount), new int[code.QubitCount]);
    }

    public void Start(IShotBlock block)
    {
        (this.block, nextShot, nextLane) = (block, 0, 0);
        wave.Clear();
        waiting.Clear();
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

        while (nextLane < wave.Count || RunWave())
        {
            int lane = nextLane++;
            if (convergedAt[0, lane] > 0 || attempt == lastAttempt)
                return Leave(lane);
            waiting.Enqueue((wave[lane], attempt + 1));
        }

        return null;
    }

    /// <summary>Fills the lanes, and iterates until all have converged or run out. False if no shot waited.</summary>
    private bool RunWave()
    {
        if (waiting.Count == 0)
            return false;
        (nextLane, attempt) = (0, waiting.Peek().Attempt);
        wave.Clear();
        parity.Clear();
        while (wave.Count < T.Count && waiting.TryPeek(out var next) && next.Attempt == attempt)
        {
            parity.Toggle(wave.Count, block.Syndrome(next.Shot));
            wave.Add(waiting.Dequeue().Shot);
        }

        messages.Reset();
        convergedAt.Span.Clear();
        T step = (float)(1 / (options.Alpha - attempt * AlphaStep));
        uint running = (1u << wave.Count) - 1;
        for (int iteration = 1; iteration <= options.Iterations && running != 0; iteration++)
        {
            block.Cancellation.ThrowIfCancellationRequested();
            Mbp4.Shuffle(attempt * options.Iterations + iteration, order);
            messages.UpdateSerially(order, step, parity.SyndromeSigns);
            parity.ClearDecisions();
            qubits.Decide(continuing: T.LessThan(1f, iteration), frozen: T.LessThan(0f, convergedAt.Span[0]), parity);
            uint unsatisfied = parity.Unsatisfied();
            for (uint converged = running & ~unsatisfied; converged != 0; converged &= converged - 1)
                convergedAt[0, (int)uint.TrailingZeroCount(converged)] = iteration;
            running &= unsatisfied;
        }

        return true;
    }

    private Beliefs Leave(int lane)
    {
        bool converged = convergedAt[0, lane] > 0;
        int iterations = converged ? (int)convergedAt[0, lane] : options.Iterations;
        beliefs.Reset(wave[lane], attempt * options.Iterations + iterations, converged);
        parity.ReadDecision(lane, beliefs);
        if (!converged)
            qubits.Rate(lane, beliefs);
        return beliefs;
    }
}

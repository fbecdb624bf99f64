using DemDecoding.Codes.Circuits;

namespace DemDecoding.Codes;

/// <summary>
/// The order of the CNOTs that measure a CSS code's checks, each with an ancilla of its own. It serves any number of
/// rounds, and both bases. Immutable.
/// </summary>
public sealed class SyndromeSchedule
{
    private readonly Dictionary<MemoryBasis, int> codeDistances;

    private SyndromeSchedule(StabilizerCode code, ScheduleOptions options, CancellationToken cancellation)
    {
        var start = GateLayers.OneBasisAfterTheOther(new TannerGraph(code));
        codeDistances = Enum.GetValues<MemoryBasis>().ToDictionary(
            basis => basis, basis => new MemoryErrors(start, basis).CodeDistance(OrderSearch.Thorough, cancellation));
        (Code, Layers) = (code, new OrderSearch(options, cancellation).Run(start, codeDistances));
    }

    /// <summary>The layers of CNOTs in a round.</summary>
    public int Depth => Layers.Depth;

    internal StabilizerCode Code { get; }

    internal GateLayers Layers { get; }

    /// <summary>Looks for the order with the greatest circuit distance, and then the least depth.</summary>
    /// <exception cref="InvalidInputException">The code is not CSS, or has no logical qubit.</exception>
    public static SyndromeSchedule Search(
        StabilizerCode code, ScheduleOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        return new SyndromeSchedule(code, options ?? new ScheduleOptions(), cancellation);
    }

    /// <summary>The noiseless circuit that keeps the logical qubits for some rounds, and its distance.</summary>
    public MemoryCircuit Memory(int rounds, MemoryBasis basis = MemoryBasis.Z, CancellationToken cancellation = default)
    {
        Arguments.Checked(rounds, rounds >= 1, "The rounds", "at least 1");
        Arguments.Checked(basis, Enum.IsDefined(basis), "The basis", "Z or X");
        return new MemoryCircuit(this, rounds, basis, cancellation);
    }

    /// <summary>The code's own distance against the errors that spoil a memory in one basis.</summary>
    internal int CodeDistance(MemoryBasis basis) => codeDistances[basis];
}

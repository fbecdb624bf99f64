using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>MBP4 on the parallel schedule, with one shot in each lane.</summary>
internal sealed class ParallelMbp4<T> : FloatLanesPropagation<T>
    where T : unmanaged, IFloatLanes<T>
{
    private readonly QubitBeliefs<T> qubits;
    private readonly PauliMessages<T> messages;
    private readonly float step;

    public ParallelMbp4(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options)
        : base(code.SyndromeMatrix, options.Iterations)
    {
        qubits = new(noise, options);
        messages = new(new PauliGraph(code), qubits);
        step = (float)(1 / options.Alpha);
    }

    protected override void Iterate(T continuing)
    {
        messages.UpdateInParallel(continuing, step, Parity.SyndromeSigns);
        qubits.Decide(continuing, frozen: 0f, Parity);
    }

    protected override void Rate(int lane, Beliefs beliefs) => qubits.Rate(lane, beliefs);
}

using System.Runtime.CompilerServices;
using DemDecoding.Propagation;

namespace DemDecoding.Codes.Propagation;

/// <summary>The messages of MBP4, on either schedule.</summary>
/// <remarks>
/// A message says whether the error on a qubit commutes with a check. It is held as a doubt (see
/// <see cref="SumProduct{T}"/>) whose sign is negative for "anticommutes", so an edge costs no logarithm. A qubit tells
/// a check its posterior odds of commuting divided by those in that check's answer, which is not scaled by alpha.
/// </remarks>
internal sealed class PauliMessages<T>
    where T : unmanaged, IFloatLanes<T>
{
    /// <summary>A float holds the product of this many doubts.</summary>
    private const int MostFactors = 3;

    private readonly PauliGraph graph;
    private readonly QubitBeliefs<T> qubits;
    private readonly FloatLanesArray<T> toChecks, toQubits;
    private readonly float[] firstToChecks;

    public PauliMessages(PauliGraph graph, QubitBeliefs<T> qubits)
    {
        (this.graph, this.qubits) = (graph, qubits);
        (toChecks, toQubits) = (new(graph.CheckOfEdge.Length), new(graph.CheckOfEdge.Length));
        toQubits.Span.Fill(0.5f);
        for (int qubit = 0; qubit < graph.QubitCount; qubit++)
        {
            qubits.Update(qubit, 0f, 0f, 0f);
            Tell(qubit);
        }

        firstToChecks = [.. graph.CheckOfEdge.Select((_, edge) => toChecks[edge, 0])];
    }

    /// <summary>Takes every lane back to the priors.</summary>
    public void Reset()
    {
        var sent = toChecks.Span;
        for (int edge = 0; edge < sent.Length; edge++)
            sent[edge] = firstToChecks[edge];
    }

    /// <summary>All checks answer, and then all qubits. Lanes that are not continuing start from the priors.</summary>
    [MethodImpl(Kernel.Options)]
    public void UpdateInParallel(T continuing, T step, ReadOnlySpan<T> syndromeSigns)
    {
        Span<T> sent = toChecks.Span, answers = toQubits.Span;
        for (int check = 0; check < syndromeSigns.Length; check++)
        {
            int start = graph.CheckStarts[check], end = graph.CheckStarts[check + 1];
            T signs = syndromeSigns[check], before = 0f, after = 0f;
            for (int edge = start; edge < end; edge++)
            {
                T message = sent[edge] = T.Select(continuing, sent[edge], firstToChecks[edge]);
                answers[edge] = before;
                signs ^= message;
                before = SumProduct<T>.Either(before, T.Abs(message));
            }

            for (int edge = end - 1; edge >= start; edge--)
            {
                answers[edge] = Message(SumProduct<T>.Either(answers[edge], after), signs ^ sent[edge]);
                after = SumProduct<T>.Either(after, T.Abs(sent[edge]));
            }
        }

        // Short loops let the processor overlap the work on several qubits.
        for (int qubit = 0; qubit < graph.QubitCount; qubit++)
            Hear(qubit, step);
        for (int qubit = 0; qubit < graph.QubitCount; qubit++)
            Tell(qubit);
    }

    /// <summary>Qubit by qubit, its checks answer from the newest messages of their other qubits.</summary>
    [MethodImpl(Kernel.Options)]
    public void UpdateSerially(ReadOnlySpan<int> order, T step, ReadOnlySpan<T> syndromeSigns)
    {
        Span<T> sent = toChecks.Span, answers = toQubits.Span;
        foreach (int qubit in order)
        {
            foreach (int edge in graph.Edges(qubit))
            {
                int check = graph.CheckOfEdge[edge];
                T signs = syndromeSigns[check], doubt = 0f;
                sent[edge] = 0f;
                foreach (var other in sent[graph.CheckStarts[check]..graph.CheckStarts[check + 1]])
                {
                    signs ^= other;
                    doubt = SumProduct<T>.Either(doubt, T.Abs(other));
                }

                answers[edge] = Message(doubt, signs);
            }

            Hear(qubit, step);
            Tell(qubit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Message(T doubt, T sign) => T.Max(doubt, SumProduct<T>.LeastDoubt) ^ (sign & -0f);

    /// <summary>The probability that a message gives to commuting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Commuting(T message) => T.Select(T.LessThan(message, 0f), T.Abs(message), 1f - message);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Anticommuting(T message) => T.Select(T.LessThan(message, 0f), message + 1f, message);

    [MethodImpl(Kernel.Options)]
    private void Hear(int qubit, T step)
    {
        var answers = toQubits.Span;
        qubits.Update(
            qubit,
            Sum(graph.Edges(qubit, Paulis.X), answers) * step,
            Sum(graph.Edges(qubit, Paulis.Z), answers) * step,
            Sum(graph.Edges(qubit, Paulis.Y), answers) * step);
    }

    /// <summary>The sum of some answers as log-odds of commuting, in bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sum(ReadOnlySpan<int> edges, Span<T> answers)
    {
        T sum = 0f;
        for (int index = 0; index < edges.Length;)
        {
            T commuting = 1f, anticommuting = 1f;
            for (int end = Math.Min(index + MostFactors, edges.Length); index < end; index++)
            {
                T answer = answers[edges[index]];
                commuting *= Commuting(answer);
                anticommuting *= Anticommuting(answer);
            }

            sum += SumProduct<T>.Log2(commuting, anticommuting);
        }

        return sum;
    }

    [MethodImpl(Kernel.Options)]
    private void Tell(int qubit)
    {
        Span<T> sent = toChecks.Span, answers = toQubits.Span;
        var (i, x, z, y) = qubits.Shares(qubit);
        Tell(graph.Edges(qubit, Paulis.X), i + x, z + y, answers, sent);
        Tell(graph.Edges(qubit, Paulis.Z), i + z, x + y, answers, sent);
        Tell(graph.Edges(qubit, Paulis.Y), i + y, x + z, answers, sent);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tell(ReadOnlySpan<int> edges, T commuting, T anticommuting, Span<T> answers, Span<T> sent)
    {
        foreach (int edge in edges)
        {
            T answer = answers[edge], yes = commuting * Anticommuting(answer), no = anticommuting * Commuting(answer);
            sent[edge] = Message(T.Min(yes, no) / (yes + no), yes - no);
        }
    }
}

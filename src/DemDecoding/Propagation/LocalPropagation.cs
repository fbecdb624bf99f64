using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>
/// The first iteration of belief propagation, at a cost that follows the detection events and not the model. It starts
/// from the beliefs of the empty syndrome, and reverses the messages of the violated checks alone.
/// </summary>
internal sealed class LocalPropagation
{
    /// <summary>A full sweep, shared among the lanes, costs about as much as visiting this share of the edges alone.</summary>
    private const int EdgesPerVisit = 32;

    private readonly QuantizedGraph graph;
    private readonly short cut;
    private readonly short[] ratios;
    private readonly short[] quietRatios;
    private readonly int[] messages;
    private readonly BeliefList unreliable = new();
    private readonly IntList visited = new();
    private readonly Marks listed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalPropagation(QuantizedGraph graph, ReadOnlySpan<double> priors, double alpha, short cut)
    {
        (this.graph, this.cut) = (graph, cut);
        listed = new Marks(priors.Length);
        messages = new int[graph.Rows.ColumnCount];
        quietRatios = [.. graph.Priors];
        for (int check = 0; check < messages.Length; check++)
        {
            double bias = 1;
            foreach (int column in graph.Rows.Column(check))
                bias *= 1 - 2 * priors[column];
            messages[check] = (int)(Math.Min((int)QuantizedGraph.RatioOf((1 + bias) / 2), 31 * QuantizedGraph.Bit) / alpha);
            foreach (int column in graph.Rows.Column(check))
                quietRatios[column] = Saturate(quietRatios[column] + messages[check]);
        }

        ratios = [.. quietRatios];
    }

    /// <summary>Whether a shot is sparse enough for this to be the cheaper way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Suits(ReadOnlySpan<int> syndrome)
    {
        int visits = 0;
        foreach (int check in syndrome)
            visits += graph.Rows.Column(check).Length;
        return visits <= graph.Rows.NonzeroCount / EdgesPerVisit;
    }

    /// <summary>Only columns at a violated check are listed as unreliable. The next run overwrites the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Posteriors Run(ReadOnlySpan<int> syndrome)
    {
        short[] current = ratios, quiet = quietRatios;
        foreach (int check in visited)
        {
            foreach (int column in graph.Rows.Column(check))
                current[column] = quiet[column];
        }

        visited.Set(syndrome);
        foreach (int check in syndrome)
        {
            int reversal = 2 * messages[check];
            foreach (int column in graph.Rows.Column(check))
                current[column] = Saturate(current[column] - reversal);
        }

        listed.Clear();
        unreliable.Clear();
        foreach (int check in syndrome)
        {
            foreach (int column in graph.Rows.Column(check))
            {
                if (current[column] < cut && listed.Add(column))
                    unreliable.Add(column, current[column]);
            }
        }

        return new Posteriors(current, stride: 1, cut, unreliable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static short Saturate(int ratio) => (short)ratio == ratio ? (short)ratio : ratio < 0 ? short.MinValue : short.MaxValue;
}

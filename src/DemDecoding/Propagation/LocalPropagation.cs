using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>
/// The first iteration of belief propagation, at a cost that follows the detection events and not the model. It starts
/// from the beliefs of the empty syndrome, and reverses the messages of the violated checks alone.
/// </summary>
internal sealed class LocalPropagation
{
    /// <summary>
    /// A full sweep, shared among the lanes, costs about as much as visiting this share of the edges alone.
    /// </summary>
    private const int EdgesPerVisit = 22;

    /// <summary>
    /// Below this share of the edges, mistakes are so rare that those of local beliefs would be most of them.
    /// </summary>
    private const int EdgesPerVisitWhenQuiet = 64;

    /// <summary>The strongest belief that an answer may go against.</summary>
    private const int MostSurprise = 20 * QuantizedGraph.Bit;

    /// <summary>Past this, the messages of a full sweep take over 16 MB and outgrow the cache.</summary>
    private const int HugeEdgeCount = 1 << 18;

    private readonly QuantizedGraph graph;
    private readonly short cut;
    private readonly short[] ratios;
    private readonly int[] messages;
    private readonly BeliefList unreliable = new();
    private readonly IntList reversed = new();
    private readonly Marks listed;
    private int[] doubted = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalPropagation(SparseBinaryMatrix checks, QuantizedGraph graph, double alpha, short cut)
    {
        (this.graph, this.cut) = (graph, cut);
        int mostChecks = 1;
        for (int column = 0; column < checks.ColumnCount; column++)
            mostChecks = Math.Max(mostChecks, checks.Column(column).Length);

        // A column's prior and all its messages together must fit in 16 bits.
        double largest = Math.Min(31, 220.0 / mostChecks) * QuantizedGraph.Bit;
        var biases = new double[QuantizedGraph.LargestPrior + 1];
        for (int ratio = 0; ratio < biases.Length; ratio++)
            biases[ratio] = Math.Tanh(ratio * Math.Log(2) / QuantizedGraph.Bit / 2);

        listed = new Marks(checks.ColumnCount);
        messages = new int[graph.Rows.ColumnCount];
        ratios = [.. graph.Priors];
        for (int check = 0; check < messages.Length; check++)
        {
            double bias = 1;
            foreach (int column in graph.Rows.Column(check))
                bias *= biases[graph.Priors[column]];
            messages[check] = (int)Math.Min(QuantizedGraph.RatioOf((1 + bias) / 2) / alpha, largest);
            foreach (int column in graph.Rows.Column(check))
                ratios[column] += (short)messages[check];
        }
    }

    /// <summary>Whether a shot is sparse enough for this to be the cheaper way.</summary>
    public bool Suits(ReadOnlySpan<int> syndrome) => Visits(syndrome) <= graph.Rows.NonzeroCount / EdgesPerVisit;

    /// <summary>
    /// Whether an answer to the last run can stand. Two surprising columns are a short chain; more suggest a long one,
    /// whose middle lies beyond what was computed. A huge model has several short chains in most shots, and a costly
    /// full sweep, so it is held to this only when it is quiet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Supports(ReadOnlySpan<int> answer)
    {
        int surprising = 0, edges = graph.Rows.NonzeroCount;
        foreach (int column in answer)
        {
            if (ratios[column] > MostSurprise)
                return false;
            surprising += ratios[column] > Posteriors.Surprising ? 1 : 0;
        }

        return surprising <= 2 || edges > HugeEdgeCount && Visits(reversed.Span) > edges / EdgesPerVisitWhenQuiet;
    }

    /// <summary>
    /// Only columns at a violated check are listed as unreliable. The next run overwrites the result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Posteriors Run(ReadOnlySpan<int> syndrome)
    {
        short[] current = ratios;
        foreach (int check in reversed)
        {
            int reversal = 2 * messages[check];
            foreach (int column in graph.Rows.Column(check))
                current[column] += (short)reversal;
        }

        reversed.Set(syndrome);
        int count = 0, limit = cut;
        foreach (int check in syndrome)
        {
            int reversal = 2 * messages[check];
            var columns = graph.Rows.Column(check);
            Scratch.Reserve(ref doubted, count + columns.Length);
            int[] found = doubted;
            foreach (int column in columns)
            {
                found[count] = column;
                count += (current[column] -= (short)reversal) < limit ? 1 : 0;
            }
        }

        listed.Clear();
        unreliable.Clear();
        foreach (int column in doubted.AsSpan(0, count))
        {
            if (listed.Add(column))
                unreliable.Add(column, current[column]);
        }

        return new Posteriors(current, stride: 1, cut, unreliable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Visits(ReadOnlySpan<int> syndrome)
    {
        int visits = 0;
        foreach (int check in syndrome)
            visits += graph.Rows.Column(check).Length;
        return visits;
    }
}

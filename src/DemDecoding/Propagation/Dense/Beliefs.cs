using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>What belief propagation concluded about one shot. One instance serves shot after shot.</summary>
internal sealed class Beliefs(int columnCount)
{
    private readonly int[] hardDecision = new int[columnCount];
    private readonly int[] flipWeights = [.. Enumerable.Repeat(1, columnCount)];
    private readonly int[] unreliable = new int[columnCount];
    private readonly double[] reliabilities = new double[columnCount];
    private int chosenCount, unreliableCount;

    /// <summary>The shot's index in its block.</summary>
    public int Shot { get; private set; }

    /// <summary>The iterations spent; none on an empty syndrome.</summary>
    public int Iterations { get; private set; }

    /// <summary>Whether the hard decision gives the syndrome. Only if it does not are the columns rated.</summary>
    public bool Converged { get; private set; }

    /// <summary>The columns believed to be in the error.</summary>
    public ReadOnlySpan<int> HardDecision => hardDecision.AsSpan(0, chosenCount);

    /// <summary>How flipping each column changes the Hamming weight of the hard decision: 1 or -1.</summary>
    public ReadOnlySpan<int> FlipWeights => flipWeights;

    public ReadOnlySpan<int> Unreliable => unreliable.AsSpan(0, unreliableCount);

    /// <summary>For each column, a number that grows with its reliability.</summary>
    public ReadOnlySpan<double> Reliabilities => reliabilities;

    public void Reset(int shot, int iterations, bool converged)
    {
        foreach (int column in HardDecision)
            flipWeights[column] = 1;
        (Shot, Iterations, Converged, chosenCount, unreliableCount) = (shot, iterations, converged, 0, 0);
    }

    /// <summary>Puts a column that is not yet there into the hard decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Choose(int column) => flipWeights[hardDecision[chosenCount++] = column] = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rate(int column, double reliability, bool reliable)
    {
        reliabilities[column] = reliability;
        unreliable[unreliableCount] = column;
        unreliableCount += reliable ? 0 : 1;
    }

    /// <summary>Flips distinct columns of the hard decision, and returns what it has become.</summary>
    public ReadOnlySpan<int> Flip(ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            if (flipWeights[column] > 0)
                Choose(column);
            else
                flipWeights[column] = 1;
        }

        int kept = 0;
        foreach (int column in HardDecision)
        {
            if (flipWeights[column] < 0)
                hardDecision[kept++] = column;
        }

        chosenCount = kept;
        return HardDecision;
    }
}

namespace DemDecoding.Codes.Search;

/// <summary>
/// Approximate degenerate decoding (delta-ADD): weighs a candidate by the summed probabilities of itself and of its
/// products with the light stabilizers.
/// </summary>
internal sealed class CosetWeighing : LikelihoodWeighing
{
    private readonly (int Qubit, int Pauli)[][] stabilizers;

    public CosetWeighing(StabilizerCode code, PauliNoise noise, int delta)
        : base(noise) => stabilizers = LightStabilizers(code, delta);

    public override void Changes(ReadOnlySpan<int> cycles, Span<int> changes)
    {
        base.Changes(cycles, changes);
        int before = CosetBonus();
        for (int index = 0; index < cycles.Length; index++)
        {
            Flip(cycles[index]);
            changes[index] -= CosetBonus() - before;
            Flip(cycles[index]);
        }
    }

    /// <summary>The sum has no useful bound, so every candidate is tried.</summary>
    public override long Savings(ReadOnlySpan<int> cycles, Span<int> savings)
    {
        savings.Fill(int.MaxValue);
        return int.MaxValue;
    }

    /// <summary>The distinct checks and products of two checks that have weight 1 to delta.</summary>
    private static (int Qubit, int Pauli)[][] LightStabilizers(StabilizerCode code, int delta)
    {
        var checks =
            Enumerable.Range(0, code.CheckCount).Select(check => code.CheckOperators.Column(check).ToArray()).ToList();
        var products = checks.SelectMany((first, index) => checks.Take(index)
            .Select(second => first.Except(second).Concat(second.Except(first)).ToArray()));
        return
        [
            .. checks.Concat(products)
                .Where(columns => columns.Length > 0 && columns.Length <= 2L * delta)
                .Select(columns => Paulis.Factors(columns, code.QubitCount))
                .Where(factors => factors.Length <= delta)
                .DistinctBy(factors => string.Concat(factors)),
        ];
    }

    /// <summary>The logarithm of that sum over the candidate's own probability.</summary>
    private int CosetBonus()
    {
        // The sum is kept relative to its greatest term, which cannot overflow.
        double sum = 1;
        int least = 0;
        foreach (var stabilizer in stabilizers)
        {
            int change = 0;
            foreach (var (qubit, pauli) in stabilizer)
                change += Cost(qubit, pauli) - Cost(qubit, Paulis.I);
            double ratio = double.Exp2(-Math.Abs(change - least) / UnitsPerBit);
            (sum, least) = change < least ? (sum * ratio + 1, change) : (sum + ratio, least);
        }

        return (int)Math.Round(Math.Log2(sum) * UnitsPerBit) - least;
    }
}

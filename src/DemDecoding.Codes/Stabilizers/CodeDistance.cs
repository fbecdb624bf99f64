using DemDecoding.Distances;

namespace DemDecoding.Codes;

/// <summary>A code's own distance: the fewest qubits that a logical operator acts on.</summary>
public sealed class CodeDistance
{
    private readonly DistanceBound bound;

    /// <summary>Searches over X, Z and Y on every qubit. A lightest set has at most one of them on each.</summary>
    internal CodeDistance(StabilizerCode code, DistanceOptions options, CancellationToken cancellation)
    {
        if (code.LogicalQubitCount == 0)
            throw new InvalidInputException($"{code} has no logical qubit, so it has no distance.");
        int count = code.QubitCount;
        int[][] errors = [..
            from pauli in new[] { Paulis.X, Paulis.Z, Paulis.Y }
            from qubit in Enumerable.Range(0, count)
            select Paulis.Columns(qubit, pauli, count).ToArray()];
        var found = new LogicalSearch(Effects(code.SyndromeMatrix), Effects(code.LogicalMatrix), options.Seed)
            .Lightest(options, cancellation);
        Logical = Paulis.Format([.. found.Errors.SelectMany(error => errors[error])], count);
        bound = found with { Errors = [.. Enumerable.Range(0, count).Where(qubit => Logical[qubit] != 'I')] };

        SparseBinaryMatrix Effects(SparseBinaryMatrix ofBits) => SparseBinaryMatrix.FromColumns(
            ofBits.RowCount, errors.Select(bits => bits.SelectMany(bit => ofBits.Column(bit).ToArray())));
    }

    /// <summary>The weight of the lightest logical operator that was found.</summary>
    public int Distance => bound.Distance;

    /// <summary>It is proven that none is lighter than this.</summary>
    public int LowerBound => bound.LowerBound;

    /// <summary>Whether <see cref="Distance"/> is proven. Otherwise it is an upper bound.</summary>
    public bool IsExact => bound.IsExact;

    /// <summary>That operator, with one of I, X, Y and Z for each qubit.</summary>
    public string Logical { get; }

    /// <summary>Such as <c>5 (exact)</c> or <c>at most 12 (an upper bound; at least 9)</c>.</summary>
    public override string ToString() => bound.ToString();
}

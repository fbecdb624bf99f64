namespace DemDecoding.Codes;

/// <summary>Turns a qubit's noise, in which X, Y and Z exclude each other, into three independent errors.</summary>
internal static class IndependentPaulis
{
    /// <summary>
    /// The chances of independent X, Y and Z errors whose product has these probabilities, or null if there are none.
    /// </summary>
    /// <remarks>
    /// Noise shrinks the expectation of X by 1 - 2(y + z), and an independent Y or Z error of chance q by 1 - 2q each.
    /// In logarithms, that and its two siblings are three linear equations.
    /// </remarks>
    public static (double X, double Y, double Z)? Of((double X, double Y, double Z) disjoint)
    {
        var (x, y, z) = disjoint;
        if (new[] { x, y, z }.Count(chance => chance > 0) <= 1)
            return disjoint;

        double ofX = Shrinking(y + z), ofY = Shrinking(x + z), ofZ = Shrinking(x + y);
        var chances = (Chance(ofY + ofZ - ofX), Chance(ofX + ofZ - ofY), Chance(ofX + ofY - ofZ));
        return chances is ( >= 0, >= 0, >= 0) ? chances : null;

        static double Shrinking(double flip) => flip < 0.5 ? NearZero.LogP1(-2 * flip) : double.NaN;

        // Rounding must not turn a chance of exactly 0 into an impossible one.
        static double Chance(double twice) => Math.Abs(twice) < 1e-15 ? 0 : -NearZero.ExpM1(twice / 2) / 2;
    }
}

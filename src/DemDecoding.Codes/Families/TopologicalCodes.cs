using Point = (int X, int Y);

namespace DemDecoding.Codes.Families;

/// <summary>The two-dimensional codes, each from its distance.</summary>
internal static class TopologicalCodes
{
    private static readonly Point[] Corners = [(0, 0), (1, 0), (0, 1), (1, 1)];

    /// <summary>
    /// Squares of a chequerboard on d by d qubits, with half squares of X above and below, and of Z beside.
    /// </summary>
    public static StabilizerCode Surface(int d)
    {
        bool Inside(int coordinate) => coordinate >= 0 && coordinate < d;
        IEnumerable<IEnumerable<Point>> Faces(int parity, Func<Point, int> across) =>
            from face in Grid(-1, d + 1)
            where (face.X + face.Y & 1) == parity && Inside(across(face)) && Inside(across(face) + 1)
            select Around(face, Corners).Where(qubit => Inside(qubit.X) && Inside(qubit.Y));
        return Css(Faces(0, face => face.X), Faces(1, face => face.Y), d);
    }

    /// <summary>The same chequerboard on a torus.</summary>
    public static StabilizerCode Toric(int d)
    {
        IEnumerable<IEnumerable<Point>> Faces(int parity) =>
            from face in Grid(0, d)
            where (face.X + face.Y & 1) == parity
            select Around(face, Corners).Select(qubit => (qubit.X % d, qubit.Y % d));
        return Css(Faces(0), Faces(1), d);
    }

    /// <summary>
    /// A triangle of a triangular lattice, in which every third point is a face and the rest are qubits.
    /// </summary>
    public static StabilizerCode Color666(int d)
    {
        int side = 3 * (d - 1) / 2;
        bool Inside(Point point) => point.X >= 0 && point.X <= point.Y && point.Y <= side;
        Point[] hexagon = [(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)];
        var faces =
            from face in Grid(0, side + 1)
            where Inside(face) && (face.X + face.Y) % 3 == 1
            select Around(face, hexagon).Where(Inside);
        return Css(faces, faces, d);
    }

    /// <summary>
    /// Octagons at multiples of 4 and squares between them, cut by a right triangle. Along each leg only the half
    /// octagons of one colour remain, and along the hypotenuse no half squares.
    /// </summary>
    public static StabilizerCode Color488(int d)
    {
        int cells = (d + 1) / 2;
        bool Inside(Point point) => point.X > 0 && point.Y > 0 && point.X + point.Y < 4 * cells;
        Point[] square = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        Point[] octagon = [(2, 1), (1, 2), (-1, 2), (-2, 1), (-2, -1), (-1, -2), (1, -2), (2, -1)];
        var squares = Grid(0, cells).Select(cell => Around((4 * cell.X + 2, 4 * cell.Y + 2), square));
        var octagons =
            from cell in Grid(0, cells)
            where (cell.Y > 0 || (cells - cell.X) % 2 == 1) && (cell.X > 0 || (cells - cell.Y) % 2 == 0)
            select Around((4 * cell.X, 4 * cell.Y), octagon);
        var faces = squares.Concat(octagons).Select(face => face.Where(Inside)).Where(face => face.Count() >= 4);
        return Css(faces, faces, d);
    }

    /// <summary>Every cyclic shift of one XZZX check.</summary>
    public static StabilizerCode TwistedXzzx(int d)
    {
        int qubits = (d * d + 1) / 2, t = (d - 1) / 2;
        (int Offset, int Pauli)[] check = [(0, Paulis.X), (t, Paulis.Z), (t + 1, Paulis.Z), (2 * t + 1, Paulis.X)];
        return StabilizerCode.FromFactors(
            qubits,
            Enumerable.Range(0, qubits)
                .Select(shift => check.Select(factor => ((shift + factor.Offset) % qubits, factor.Pauli))),
            d);
    }

    private static IEnumerable<Point> Grid(int start, int side) =>
        from y in Enumerable.Range(start, side)
        from x in Enumerable.Range(start, side)
        select (x, y);

    private static IEnumerable<Point> Around(Point centre, Point[] offsets) =>
        offsets.Select(offset => (centre.X + offset.X, centre.Y + offset.Y));

    /// <summary>Numbers the qubits of some faces row by row.</summary>
    private static StabilizerCode Css(
        IEnumerable<IEnumerable<Point>> xFaces, IEnumerable<IEnumerable<Point>> zFaces, int d)
    {
        var qubits = xFaces.Concat(zFaces).SelectMany(face => face).Distinct().OrderBy(point => (point.Y, point.X))
            .Index().ToDictionary(qubit => qubit.Item, qubit => qubit.Index);
        var xChecks = xFaces.Select(face => face.Select(point => (qubits[point], Paulis.X)));
        var zChecks = zFaces.Select(face => face.Select(point => (qubits[point], Paulis.Z)));
        return StabilizerCode.FromFactors(qubits.Count, [.. xChecks, .. zChecks], d);
    }
}

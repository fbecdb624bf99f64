using System.Text;

namespace DemDecoding.Tests;

/// <summary>A toric memory in which each X, Y and Z error, and each wrong measurement, has one probability.</summary>
/// <remarks>The observable is in sector 0. Sector 1 is open at the first and last rounds.</remarks>
internal sealed record Torus(int Side, int Rounds, double Flip)
{
    public int Detector(int sector, int round, int x, int y) =>
        ((2 * round + sector) * Side + (x + Side) % Side) * Side + (y + Side) % Side;

    public DetectorErrorModel Model()
    {
        var text = new StringBuilder();
        for (int place = 0; place < Rounds * Side * Side; place++)
        {
            var (round, x, y) = (place / Side / Side, place / Side % Side, place % Side);
            string At(int sector, int later = 0, int right = 0, int up = 0) =>
                $" D{Detector(sector, round + later, x + right, y + up)}";

            AddQubit(At(0) + At(0, right: 1) + (x == 0 ? " L0" : ""), At(1) + At(1, up: -1));
            AddQubit(At(0) + At(0, up: 1), At(1) + At(1, right: -1));
            if (round < Rounds - 1)
                Add(At(0) + At(0, later: 1), At(1) + At(1, later: 1));
            if (round == 0 || round == Rounds - 1)
                Add(At(1));
        }

        return DetectorErrorModel.Parse(text.ToString());

        void AddQubit(string x, string z) => Add(x, z, x + z);

        void Add(params string[] errors) =>
            text.AppendJoin("", errors.Select(targets => FormattableString.Invariant($"error({Flip}){targets}\n")));
    }
}

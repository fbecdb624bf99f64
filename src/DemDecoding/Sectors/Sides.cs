using DemDecoding.Search;

namespace DemDecoding.Sectors;

/// <summary>Gives each sector its role.</summary>
internal static class Sides
{
    /// <summary>
    /// The side of each target, 0 or 1. Side 0 takes each sector with an observable, unless a column ties it to an
    /// earlier one.
    /// </summary>
    public static byte[] Of(SectorFinder finder)
    {
        bool[] first = WithObservables(finder);
        for (int column = 0; column < finder.Targets.Count; column++)
        {
            int earliest = -1;
            foreach (int piece in finder.Pieces(column))
            {
                int sector = finder.SectorOf(finder.Targets[piece][0]);
                if (!first[sector] || sector == earliest)
                    continue;
                first[Math.Max(sector, earliest)] = earliest < 0;
                earliest = earliest < 0 ? sector : Math.Min(sector, earliest);
            }
        }

        var sides = new byte[finder.TargetCount];
        for (int target = 0; target < sides.Length; target++)
            sides[target] = (byte)(first[finder.SectorOf(target)] ? 0 : 1);
        return sides;
    }

    /// <summary>
    /// The checks that every shot must be decoded on: those of a sector that holds an observable, or that could have
    /// events which nothing explains. With no observables, only the correction matters, so all of them.
    /// </summary>
    /// <remarks>A part can lie across several sectors of its side. Those lead together or not at all.</remarks>
    public static bool[] Leading(SectorFinder finder, Graph parts)
    {
        var joined = new DisjointSets(parts.CheckCount);
        for (int part = 0; part < parts.ColumnCount; part++)
            joined.Join(parts.Checks.Column(part));

        bool[] holds = WithObservables(finder), explainable = Explainable(parts), leads = new bool[parts.CheckCount];
        bool all = finder.TargetCount == finder.CheckCount;
        for (int check = 0; check < leads.Length; check++)
            leads[joined.Find(check)] |= all || holds[finder.SectorOf(check)] || !explainable[check];
        for (int check = 0; check < leads.Length; check++)
            leads[check] = leads[joined.Find(check)];
        return leads;
    }

    private static bool[] WithObservables(SectorFinder finder)
    {
        var holds = new bool[finder.TargetCount];
        for (int target = finder.CheckCount; target < holds.Length; target++)
            holds[finder.SectorOf(target)] = true;
        return holds;
    }

    /// <summary>
    /// Checks that surely can fire alone: each is the only one of some part that is not yet known to.
    /// </summary>
    private static bool[] Explainable(Graph parts)
    {
        var explainable = new bool[parts.CheckCount];
        var unknown = new int[parts.ColumnCount];
        var ready = new IntList();
        for (int part = 0; part < unknown.Length; part++)
        {
            if ((unknown[part] = parts.Checks.Column(part).Length) == 1)
                ready.Add(part);
        }

        for (int next = 0; next < ready.Count; next++)
        {
            foreach (int check in parts.Checks.Column(ready[next]))
            {
                if (explainable[check])
                    continue;
                explainable[check] = true;
                foreach (int part in parts.Rows.Column(check))
                {
                    if (--unknown[part] == 1)
                        ready.Add(part);
                }
            }
        }

        return explainable;
    }
}

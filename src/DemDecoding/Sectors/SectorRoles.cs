using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>Gives each sector its role.</summary>
internal static class SectorRoles
{
    /// <summary>
    /// The decoding graph of each target, 0 or 1. Graph 0 takes each sector with an observable, unless a column ties
    /// it to an earlier one.
    /// </summary>
    public static byte[] DecodingGraphs(SectorFinder finder)
    {
        bool[] first = WithObservables(finder);
        for (int column = 0; column < finder.Targets.Count; column++)
        {
            int earliest = -1;
            foreach (int target in finder.Targets[column])
            {
                int sector = finder.SectorOf(target);
                if (!first[sector] || sector == earliest)
                    continue;
                first[Math.Max(sector, earliest)] = earliest < 0;
                earliest = earliest < 0 ? sector : Math.Min(sector, earliest);
            }
        }

        var graphs = new byte[finder.TargetCount];
        for (int target = 0; target < graphs.Length; target++)
            graphs[target] = (byte)(first[finder.SectorOf(target)] ? 0 : 1);
        return graphs;
    }

    /// <summary>
    /// The checks that every shot must be decoded on: those of a sector that holds an observable, or that could have
    /// events which nothing explains. With no observables, only the correction matters, so all of them.
    /// </summary>
    /// <remarks>A component can lie across several sectors of its graph. All of those are taken, or none.</remarks>
    public static bool[] Basis(SectorFinder finder, Graph components)
    {
        var joined = new DisjointSets(components.CheckCount);
        for (int component = 0; component < components.ColumnCount; component++)
            joined.Join(components.Checks.Column(component));

        bool[] holds = WithObservables(finder), explainable = Explainable(components);
        var basis = new bool[components.CheckCount];
        bool all = finder.TargetCount == finder.CheckCount;
        for (int check = 0; check < basis.Length; check++)
            basis[joined.Find(check)] |= all || holds[finder.SectorOf(check)] || !explainable[check];
        for (int check = 0; check < basis.Length; check++)
            basis[check] = basis[joined.Find(check)];
        return basis;
    }

    private static bool[] WithObservables(SectorFinder finder)
    {
        var holds = new bool[finder.TargetCount];
        for (int target = finder.CheckCount; target < holds.Length; target++)
            holds[finder.SectorOf(target)] = true;
        return holds;
    }

    /// <summary>
    /// Checks that surely can fire alone: each is the only one of some component that is not yet known to.
    /// </summary>
    private static bool[] Explainable(Graph components)
    {
        var explainable = new bool[components.CheckCount];
        var unknown = new int[components.ColumnCount];
        var ready = new IntList();
        for (int component = 0; component < unknown.Length; component++)
        {
            if ((unknown[component] = components.Checks.Column(component).Length) == 1)
                ready.Add(component);
        }

        for (int next = 0; next < ready.Count; next++)
        {
            foreach (int check in components.Checks.Column(ready[next]))
            {
                if (explainable[check])
                    continue;
                explainable[check] = true;
                foreach (int component in components.Rows.Column(check))
                {
                    if (--unknown[component] == 1)
                        ready.Add(component);
                }
            }
        }

        return explainable;
    }
}

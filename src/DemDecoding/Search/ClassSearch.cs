using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>Looks for the lightest corrections of the likeliest logical classes, a cycle at a time.</summary>
internal sealed class ClassSearch(int[] weights)
{
    private readonly Neighbourhood here = new(weights);

    public int Moves;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Tableau tableau, Verdict verdict, int walk, int flips)
    {
        here.Load(tableau);
        Walk(verdict, 0);
        for (int failures = 0; failures < flips && here.Cheapest(changingClass: true) is int flip and >= 0;)
        {
            long before = verdict.Best.Weight;
            here.Move(flip, Tuning.Tenure);
            Walk(verdict, verdict.HasRival && verdict.Gap < Near ? walk : 0);
            failures += verdict.Best.Weight < before ? 0 : 1;
            if (verdict.Gap > Far && verdict.Best.Weight == before) break;
        }
    }

    private static readonly int Near = (int)(Tuning.Get("NEAR", 8) * 1024), Far = (int)(Tuning.Get("FAR", 10) * 1024);

    /// <summary>Goes downhill inside the class, with some moves uphill to leave local minima.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Walk(Verdict verdict, int uphill)
    {
        while (true)
        {
            int free = here.Cheapest(changingClass: false);
            if (free < 0 || here.Change(free) >= 0)
            {
                if (verdict.PlaceFor(here.Weight, here.Signature) is { } place)
                    here.CopyTo(place);
                if (free < 0 || uphill-- == 0)
                    return;
            }

            Moves++;
            here.Move(free, here.Change(free) < 0 ? 0 : Tuning.Tenure);
        }
    }
}

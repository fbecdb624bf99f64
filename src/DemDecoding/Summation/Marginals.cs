namespace DemDecoding.Summation;

/// <summary>Follows a chain forward, for the chance of toggling at each step and for that of a parity.</summary>
internal sealed class Marginals
{
    private (double Even, double Odd)[] chances = [], moving = [];
    private double[] toggles = [];

    /// <summary>The chance that a path toggles at each step.</summary>
    public ReadOnlySpan<double> Toggles(Chain chain)
    {
        Parity(chain, []);
        return toggles.AsSpan(0, chain.StepCount);
    }

    /// <summary>The chances that a path toggles at an even and at an odd number of some steps, in order.</summary>
    public (double Even, double Odd) Parity(Chain chain, ReadOnlySpan<int> steps)
    {
        Scratch.Reserve(ref chances, chain.SlotCount);
        Scratch.Reserve(ref moving, chain.SlotCount);
        Scratch.Reserve(ref toggles, chain.StepCount);
        chances.AsSpan(0, chain.SlotCount).Clear();
        chances[0].Even = 1;
        for (int step = 0; step < chain.StepCount; step++)
        {
            var moves = chain.Moves(step);
            bool counts = !steps.IsEmpty && steps[0] == step;
            steps = counts ? steps[1..] : steps;
            for (int at = 0; at < moves.Length; at++)
            {
                var ((even, odd), goes, stays) = (chances[moves[at].From], moves[at].Goes, moves[at].Stays);
                moving[at] = counts ? (odd * goes, even * goes) : (even * goes, odd * goes);
                chances[moves[at].From] = (even * stays, odd * stays);
            }

            double toggled = 0;
            for (int at = 0; at < moves.Length; at++)
            {
                ref var chance = ref chances[moves[at].To];
                chance = (chance.Even + moving[at].Even, chance.Odd + moving[at].Odd);
                toggled += moving[at].Even + moving[at].Odd;
            }

            toggles[step] = toggled;
        }

        return chances[0];
    }
}

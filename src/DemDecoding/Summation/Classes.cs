using System.Runtime.CompilerServices;
using DemDecoding.Models;

namespace DemDecoding.Summation;

/// <summary>
/// The probability of each logical class in a chain, and the likeliest path of each. Every state carries a short list
/// of the classes of the paths that reach it. What falls off a list is counted as of some other class.
/// </summary>
internal sealed class Classes
{
    private readonly IntList counts = new(), path = new();

    /// <summary>Pairs of a step and the place of the pair before it, or -1: every likeliest path, backward.</summary>
    private readonly IntList trails = new();
    private Class[] lists = [];
    private (Class Class, int To)[] moving = [];
    private int room;
    private double unlisted;

    /// <summary>The probability of the likeliest class and that of all others, without undetectable errors.</summary>
    public (double Own, double Others) Lead { get; private set; }

    private ReadOnlySpan<Class> Found => lists.AsSpan(0, counts[0]);

    /// <summary>Follows a chain, given how toggling at each step changes the class.</summary>
    public void Find(
        Chain chain, ReadOnlySpan<ulong> signatures, ReadOnlySpan<UndetectableError> undetectable, int mostClasses)
    {
        (room, unlisted) = (mostClasses, 0);
        Scratch.Reserve(ref lists, chain.SlotCount * room);
        Scratch.Reserve(ref moving, chain.SlotCount * room);
        counts.Clear();
        counts.Extend(chain.SlotCount).Clear();
        trails.Clear();
        (lists[0], counts[0]) = (new Class(0, 1, 1, -1), 1);
        for (int step = 0; step < chain.StepCount; step++)
        {
            if (chain.Moves(step) is { IsEmpty: false } moves)
                Advance(moves, signatures[step], step);
        }

        Lead = Chances(Top().Signature);
        foreach (var error in undetectable)
            Advance([new Move(0, 0, error.Prior, 1 - error.Prior)], error.Signature, step: -1);
    }

    /// <summary>The steps at which the likeliest path of the likeliest class toggles.</summary>
    public Span<int> Likeliest()
    {
        path.Clear();
        for (int at = Top().Trail; at >= 0; at = trails[at + 1])
            path.Add(trails[at]);
        return path.Span;
    }

    /// <summary>The probability of a class, and that of all others.</summary>
    public (double Own, double Others) Chances(ulong signature)
    {
        (double own, double others) = (0, unlisted);
        foreach (var found in Found)
            (own, others) = found.Signature == signature ? (found.Chance, others) : (own, others + found.Chance);
        return (own, others);
    }

    private Class Top()
    {
        Class top = new(0, 0, 0, -1);
        foreach (var found in Found)
            top = found.Chance > top.Chance && found.Best >= 0 ? found : top;
        return top;
    }

    private void Advance(ReadOnlySpan<Move> moves, ulong signature, int step)
    {
        var (all, travellers, count) = (lists, moving, 0);
        foreach (ref readonly var move in moves)
        {
            foreach (ref var own in all.AsSpan(move.From * room, counts[move.From]))
            {
                // An undetectable error has no column, so it gives a class no path.
                double best = step < 0 ? -1 : own.Best * move.Goes;
                var moved = new Class(own.Signature ^ signature, own.Chance * move.Goes, best, own.Trail);
                travellers[count++] = (moved, move.To);
                (own.Chance, own.Best) = (own.Chance * move.Stays, own.Best * move.Stays);
            }

            counts[move.From] *= move.Stays > 0 ? 1 : 0;
        }

        foreach (ref var traveller in travellers.AsSpan(0, count))
            Arrive(traveller.Class, traveller.To, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(in Class arriving, int slot, int step)
    {
        var list = lists.AsSpan(slot * room, counts[slot]);
        foreach (ref var own in list)
        {
            if (own.Signature != arriving.Signature)
                continue;
            own.Chance += arriving.Chance;
            if (arriving.Best > own.Best)
                (own.Best, own.Trail) = (arriving.Best, Extend(arriving.Trail, step));
            return;
        }

        int place = list.Length < room ? counts[slot]++ : Evict(list, arriving.Chance);
        if (place >= 0)
            lists[slot * room + place] = arriving with { Trail = Extend(arriving.Trail, step) };
    }

    /// <summary>Gives up the least likely class of a full list, or returns -1 if that is the one arriving.</summary>
    private int Evict(ReadOnlySpan<Class> list, double chance)
    {
        int weakest = -1;
        for (int at = 0; at < list.Length; at++)
            (weakest, chance) = list[at].Chance < chance ? (at, list[at].Chance) : (weakest, chance);
        unlisted += chance;
        return weakest;
    }

    private int Extend(int trail, int step)
    {
        trails.Add(step);
        trails.Add(trail);
        return trails.Count - 2;
    }

    /// <summary>The paths of one class: their probability, that of the likeliest, and where its steps are.</summary>
    private record struct Class(ulong Signature, double Chance, double Best, int Trail);
}

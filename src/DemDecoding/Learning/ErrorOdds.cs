using System.Runtime.CompilerServices;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>The odds of single errors and pairs under some priors. Immutable, and shared between threads.</summary>
internal sealed class ErrorOdds
{
    private readonly double[] odds, replaced;

    [MethodImpl(Kernel.Options)]
    public ErrorOdds(EquivalentErrors equivalents, double[] priors)
    {
        (Equivalents, Priors) = (equivalents, priors);
        (odds, replaced) = (new double[priors.Length + 1], new double[priors.Length]);
        for (int column = 0; column < priors.Length; column++)
            odds[column] = MergedModel.Rarity(priors[column]) / (1 - MergedModel.Rarity(priors[column]));
        odds[equivalents.None] = 1;

        List<ErrorPair> pairs = [];
        double faults = 0, ambiguous = 0;
        for (int column = 0; column < priors.Length; column++)
        {
            equivalents.List(new ErrorPair(column, equivalents.None), pairs);
            replaced[column] = odds[column] > 0 && pairs.Count > 1 ? 1 - odds[column] / Total(pairs, except: null) : 0;
            (faults, ambiguous) = (faults + odds[column], ambiguous + odds[column] * replaced[column]);
        }

        Ambiguity = faults > 0 ? ambiguous / faults : 0;
    }

    public EquivalentErrors Equivalents { get; }

    public double[] Priors { get; }

    /// <summary>The mean <see cref="ChanceOfAnother"/> of the errors that happen.</summary>
    public double Ambiguity { get; }

    /// <summary>The chance that a draw among a column and its equivalents gives one of the others.</summary>
    public double ChanceOfAnother(int column) => replaced[column];

    /// <summary>Picks a pair by its odds and a uniform number, or none if all odds underflow.</summary>
    [MethodImpl(Kernel.Options)]
    public ErrorPair? Draw(List<ErrorPair> pairs, ErrorPair? except, double uniform)
    {
        double left = uniform * Total(pairs, except);
        foreach (var pair in pairs)
        {
            if (pair != except && (left -= odds[pair.First] * odds[pair.Second]) < 0)
                return pair;
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Total(List<ErrorPair> pairs, ErrorPair? except)
    {
        double total = 0;
        foreach (var pair in pairs)
            total += pair != except ? odds[pair.First] * odds[pair.Second] : 0;
        return total;
    }
}

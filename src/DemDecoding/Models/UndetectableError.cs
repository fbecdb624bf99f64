namespace DemDecoding.Models;

/// <summary>
/// A mechanism that flips observables and no detector. It has no column, yet is a risk in every shot.
/// </summary>
/// <param name="Mechanism">Its number in the merged model.</param>
/// <param name="Prior">The probability of its less likely outcome.</param>
/// <param name="Observables">Those that it flips.</param>
internal readonly record struct UndetectableError(int Mechanism, double Prior, int[] Observables)
{
    public ulong Signature => LogicalSignatures.Of(Observables);
}

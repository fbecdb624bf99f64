using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>BP on the components alone, as if the two decoding graphs had independent errors.</summary>
internal sealed class ComponentPropagation : IShotPropagation, IBeliefs
{
    private readonly int[] weights;
    private readonly Tempering tempering;

    public ComponentPropagation(int[] weights, SparsePropagation propagation, Tempering tempering)
    {
        (this.weights, OfComponents, this.tempering) = (weights, propagation, tempering);
        for (int component = 0; component < weights.Length; component++)
            Reweigh([component]);
    }

    public SparsePropagation OfComponents { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(ReadOnlySpan<int> components)
    {
        foreach (int component in components)
            OfComponents.SetPrior(component, tempering.Prior(weights[component]));
    }

    public IBeliefs Run(in Region region, in Variation variation, CancellationToken cancellation)
    {
        OfComponents.Run(region, variation, reweighting: null, cancellation);
        return this;
    }

    public int Of(int column) => OfComponents.Beliefs[column];

    public void ListUnreliable(int cut, Shortlist columns) =>
        columns.Add(OfComponents.Below(cut), OfComponents.Beliefs);
}

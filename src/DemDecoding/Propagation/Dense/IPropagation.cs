using DemDecoding.Contracts;

namespace DemDecoding.Propagation;

/// <summary>Belief propagation over the shots of a block. It belongs to one thread.</summary>
internal interface IPropagation
{
    /// <summary>Abandons any earlier block and takes up this one.</summary>
    void Start(IShotBlock block);

    /// <summary>Runs until another shot is finished, in no fixed order. Null once all are.</summary>
    /// <remarks>The next call overwrites the result.</remarks>
    Beliefs? Next();
}

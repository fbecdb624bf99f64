namespace DemDecoding;

/// <summary>The stage of the decoder that settled a shot.</summary>
public enum DecodingStage
{
    /// <summary>Few detectors fired, or none, and the mechanisms around them were enough.</summary>
    Local,

    /// <summary>Belief propagation converged.</summary>
    Propagation,

    /// <summary>No free column of the reduced system changes the logical class, so order 0 is final.</summary>
    Degeneracy,

    /// <summary>The reduced system was searched.</summary>
    Search,

    /// <summary>The shot stayed in doubt, and was decoded again with perturbed priors.</summary>
    Ensemble,

    /// <summary>No set of mechanisms gives these detection events; the answer accounts for only some of them.</summary>
    Unexplained,
}

using System.Runtime.CompilerServices;
using DemDecoding.Experiments;

// These live in the core, so that implementing them needs none of this project's packages. Programs that were compiled
// against 0.1.0 or 0.2.0 look for them here.
[assembly: TypeForwardedTo(typeof(IBatchDecoder))]
[assembly: TypeForwardedTo(typeof(IShotSource))]

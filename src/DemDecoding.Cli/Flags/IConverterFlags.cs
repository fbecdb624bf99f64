using System.CommandLine;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Flags that may name a circuit. Unlike a delegate, this loads no Stim until it is called.</summary>
internal interface IConverterFlags
{
    /// <summary>The circuit that converts raw measurements, if one is given.</summary>
    StimCircuit? Converter(ParseResult arguments);
}

namespace DemDecoding.Experiments;

/// <summary>A source whose shots are a code's syndromes. Its rates are shared by logical qubits, not by bits.</summary>
internal interface ICodeSource : IShotSource
{
    int LogicalQubitCount { get; }
}

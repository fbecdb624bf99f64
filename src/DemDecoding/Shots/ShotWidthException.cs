namespace DemDecoding.Shots;

/// <summary>Shots are well formed but have too many or too few bits. Whoever knows the model can say why.</summary>
internal sealed class ShotWidthException(string message) : InvalidInputException(message);

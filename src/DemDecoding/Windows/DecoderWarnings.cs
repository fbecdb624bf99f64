namespace DemDecoding;

/// <summary>What the command, the experiments and Python all say about a decoder.</summary>
internal static class DecoderWarnings
{
    extension(Decoder decoder)
    {
        /// <summary>The model's warnings, and those about settings that do nothing on it.</summary>
        public IReadOnlyList<string> Warnings =>
            decoder.Options.Windows?.Warning(decoder.Plan.Rounds!.Count) is { } whole
                ? [.. decoder.Model.Warnings, whole]
                : decoder.Model.Warnings;
    }
}

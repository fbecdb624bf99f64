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

    extension(DecoderOptions options)
    {
        /// <summary>Why nothing can be discarded by its gap; null if it can.</summary>
        public string? WhyNoGaps => options.Windows is not null ? SlidingWindows.NoGaps
            : options.Preset == DecoderOptions.Paper.Preset ? "The paper preset finds no gaps. Use fast or accurate."
            : null;
    }
}

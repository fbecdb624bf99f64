namespace DemDecoding.Cli;

/// <summary>
/// The decoder's kernels are compiled for the processor at hand when they first run. Decoding a toy model on a spare
/// core gets that done while the main thread is still reading its arguments and its model.
/// </summary>
internal static class WarmUp
{
    /// <summary>So noisy that a few shots reach every stage.</summary>
    private const string Toy = """
        repeat 6 {
            error(0.1) D0 D1
            error(0.1) D1 D2
            error(0.1) D0 D3
            error(0.1) D1 D4
            error(0.1) D2 D5
            error(0.1) D0 L0
            error(0.1) D2
            error(0.05) D0 D1 D5
            shift_detectors 3
        }
        """;

    private const int Shots = 8;

    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
            new Thread(() => Run(args)) { IsBackground = true }.Start();
    }

    /// <summary>
    /// Decodes the toy with the preset that the arguments seem to name; a wrong guess only wastes the effort.
    /// </summary>
    public static DecodingStatistics Run(string[] args)
    {
        var options = DecoderOptions.Fast;
        foreach (string argument in args)
        {
            if (argument is "paper" or "--preset=paper")
                options = DecoderOptions.Paper;
            else if (argument is "accurate" or "--preset=accurate")
                options = DecoderOptions.Accurate;
        }

        var model = DetectorErrorModel.Parse(Toy);
        ShotBatch events = new(Shots, model.DetectorCount), flips = new(Shots, model.ObservableCount);
        new ModelSampler(model, seed: 1).Sample(events, flips);
        return new Decoder(model, options).DecodeBatch(events, flips, threads: 1);
    }
}

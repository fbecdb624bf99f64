using DemDecoding.Codes.Propagation;
using DemDecoding.Contracts;
using DemDecoding.Propagation;

namespace DemDecoding.Codes.Decoding;

/// <summary>MBP4 or AMBP4, and then whatever post-processing the options name.</summary>
internal sealed class CodePipeline(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options, int vectorBits)
    : IPipeline
{
    private readonly IPropagation propagation = Mbp4.Create(code, noise, options, vectorBits);
    private readonly Osd4? osd = options.WholeOrder is null ? null : new Osd4(code, noise, options);

    public void Decode(IShotBlock block)
    {
        propagation.Start(block);
        while (propagation.Next() is { } beliefs)
        {
            var stage = DecodingStage.Unexplained;
            if (beliefs.Converged)
            {
                block.Statistics.ConvergedIterationSum += beliefs.Iterations;
                stage = beliefs.Iterations == 0 ? DecodingStage.Local : DecodingStage.Propagation;
            }
            else
            {
                block.Statistics.PostProcessed++;
                var syndrome = block.Syndrome(beliefs.Shot);
                if (osd is not null)
                    beliefs.Flip(osd.Repair(syndrome, beliefs, ref block.Statistics, out stage, block.Cancellation));
            }

            block.Report(beliefs.Shot, beliefs.HardDecision, stage);
        }
    }
}

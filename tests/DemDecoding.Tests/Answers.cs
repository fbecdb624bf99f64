namespace DemDecoding.Tests;

/// <summary>A batch's predictions, corrections and weights, as lists that are easy to compare.</summary>
internal sealed record Answers(bool[][] Predictions, int[][] Corrections, double[] Weights)
{
    public static Answers Of(Decoder decoder, bool[][] shots, double[]? priors = null, int[]? mechanisms = null)
    {
        var predictions = new ShotBatch(shots.Length, decoder.Model.ObservableCount);
        var details = new BatchDetails
        {
            Priors = priors,
            PriorMechanisms = mechanisms,
            Corrections = new ShotBatch(shots.Length, decoder.Model.ErrorCount),
            Weights = new double[shots.Length],
        };
        decoder.DecodeBatchDetailed(Pack(shots), predictions, details);
        return new Answers(
            Unpack(predictions),
            [
                .. Unpack(details.Corrections)
                    .Select(bits => Enumerable.Range(0, bits.Length).Where(error => bits[error]).ToArray()),
            ],
            details.Weights.ToArray());
    }

    public static ShotBatch Pack(params bool[][] shots)
    {
        var batch = new ShotBatch(shots.Length, shots[0].Length);
        for (int shot = 0; shot < shots.Length; shot++)
        {
            for (int bit = 0; bit < batch.BitsPerShot; bit++)
                batch[shot, bit] = shots[shot][bit];
        }

        return batch;
    }

    public static bool[][] Unpack(ShotBatch batch) =>
    [
        .. Enumerable.Range(0, batch.ShotCount)
            .Select(shot => Enumerable.Range(0, batch.BitsPerShot).Select(bit => batch[shot, bit]).ToArray()),
    ];
}

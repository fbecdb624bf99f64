namespace DemDecoding.Audit;

/// <summary>
/// Judges a decoder without a peer. The true error and the correction differ by connected parts. A mistake is avoidable
/// if, in a part that flips an observable, the decoder's side is over a nat heavier than the true one.
/// </summary>
internal sealed class Auditor
{
    private const int BatchSize = 4096;

    private readonly Decoder decoder;

    public Auditor(DetectorErrorModel model, DecoderOptions options)
    {
        Model = DetectorErrorModel.FromMatrices(model.CheckMatrix, model.ObservableMatrix, model.Priors);
        decoder = new Decoder(Model, options);
    }

    /// <summary>The model with one error for each mechanism, so that corrections name mechanisms.</summary>
    public DetectorErrorModel Model { get; }

    public (int Mistakes, List<int[]> Avoidable) Run(int trials, Func<int[]> nextError)
    {
        List<int[]> mistaken = [];
        for (int done = 0; done < trials; done += BatchSize)
        {
            int[][] errors = [.. Enumerable.Range(0, Math.Min(BatchSize, trials - done)).Select(_ => nextError())];
            ShotBatch truth = Flips(Model.ObservableMatrix, errors), predicted = new(errors.Length, truth.BitsPerShot);
            decoder.DecodeBatch(Flips(Model.CheckMatrix, errors), predicted);
            mistaken.AddRange(errors.Where((_, shot) => !predicted[shot].SequenceEqual(truth[shot])));
        }

        return (mistaken.Count, mistaken.FindAll(IsAvoidable));
    }

    private static ShotBatch Flips(SparseBinaryMatrix matrix, params int[][] errors)
    {
        var flips = new ShotBatch(errors.Length, matrix.RowCount);
        for (int shot = 0; shot < errors.Length; shot++)
        {
            foreach (int mechanism in errors[shot])
            {
                foreach (int row in matrix.Column(mechanism))
                    flips[shot, row] ^= true;
            }
        }

        return flips;
    }

    private bool IsAvoidable(int[] error)
    {
        var events = Flips(Model.CheckMatrix, error);
        bool[] shot = [.. Enumerable.Range(0, events.BitsPerShot).Select(detector => events[0, detector])];
        HashSet<int> difference = [.. decoder.DecodeDetailed(shot).Mechanisms];
        difference.SymmetricExceptWith(error);
        return ConnectedParts(difference).Any(part =>
            Flips(Model.ObservableMatrix, part)[0].ContainsAnyExcept((byte)0)
            && part.Sum(mechanism => error.Contains(mechanism) ? -Weight(mechanism) : Weight(mechanism)) > 1);
    }

    private double Weight(int mechanism) => Math.Log(1 / Model.Priors[mechanism] - 1);

    private IEnumerable<int[]> ConnectedParts(HashSet<int> left)
    {
        while (left.Count > 0)
        {
            List<int> part = [left.First()];
            for (int next = 0; next < part.Count; next++)
            {
                left.ExceptWith(part);
                int[] detectors = Model.CheckMatrix.Column(part[next]).ToArray();
                part.AddRange(left.Where(other => Model.CheckMatrix.Column(other).ContainsAny(detectors)));
            }

            yield return [.. part];
        }
    }
}

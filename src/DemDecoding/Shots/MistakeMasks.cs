namespace DemDecoding.Shots;

/// <summary>Counts mistakes by which observables were wrong, under the keys of sinter's <c>custom_counts</c>.</summary>
internal static class MistakeMasks
{
    /// <summary>A letter for each observable follows: <c>E</c> if it was wrong and <c>_</c> if not.</summary>
    public const string Prefix = "obs_mistake_mask=";

    /// <summary>Adds one to a key for each shot whose prediction is wrong.</summary>
    public static void Count(ShotBatch predictions, ShotBatch truth, IDictionary<string, long> counts)
    {
        for (int shot = 0; shot < predictions.ShotCount; shot++)
        {
            if (predictions[shot].SequenceEqual(truth[shot]))
                continue;
            var letters = new char[predictions.BitsPerShot];
            for (int observable = 0; observable < letters.Length; observable++)
                letters[observable] = predictions[shot, observable] == truth[shot, observable] ? '_' : 'E';
            string key = string.Concat(Prefix, letters);
            counts[key] = counts.TryGetValue(key, out long count) ? count + 1 : 1;
        }
    }

    /// <summary>The mistakes in which one observable was wrong, whatever became of the others.</summary>
    public static long OfObservable(int observable, IDictionary<string, long> counts) =>
        counts.Where(entry => entry.Key[Prefix.Length + observable] == 'E').Sum(entry => entry.Value);
}

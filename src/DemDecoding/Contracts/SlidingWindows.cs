using System.Globalization;
using static DemDecoding.Arguments;

namespace DemDecoding;

/// <summary>
/// Decodes a shot a few rounds at a time. Each window keeps the errors that begin in its first rounds, and the next
/// starts after those. A detector's round is the whole part of its coordinate in time: the only one that
/// <c>shift_detectors</c> moves, else the last of up to three, else the only one that rises from detector to detector.
/// Rounds that hold no detector are not counted.
/// </summary>
public sealed class SlidingWindows
{
    internal const string NoGaps = "Windows find no gaps, since the open end of each joins all logical classes. "
        + "Decode whole shots to get them.";

    private readonly int[]? detectorRounds;

    /// <summary>For a code of distance d, 2d and d lose little accuracy.</summary>
    /// <param name="window">The rounds that are decoded together.</param>
    /// <param name="commit">The rounds that each window settles; by default half of them.</param>
    /// <param name="roundCoordinate">Which coordinate is the round, counting from 0; null finds it.</param>
    /// <param name="detectorRounds">The round of every detector, in place of a coordinate.</param>
    public SlidingWindows(
        int window, int? commit = null, int? roundCoordinate = null, IEnumerable<int>? detectorRounds = null)
    {
        Window = Checked(window, window >= 1, nameof(window), "at least 1");
        commit ??= Math.Max(window / 2, 1);
        Commit = Checked(commit.Value, commit >= 1 && commit <= window, nameof(commit), $"from 1 to {window}");
        RoundCoordinate =
            Checked(roundCoordinate, roundCoordinate is null or >= 0, "The round coordinate", "at least 0");
        if (roundCoordinate is not null && detectorRounds is not null)
            throw new ArgumentException("Give either the coordinate that is the round or the rounds, not both.");
        this.detectorRounds = detectorRounds?.ToArray();
    }

    /// <summary>The rounds that are decoded together.</summary>
    public int Window { get; }

    /// <summary>The rounds that each window settles. The last window settles all of its own.</summary>
    public int Commit { get; }

    internal int? RoundCoordinate { get; }

    internal IReadOnlyList<int>? DetectorRounds => detectorRounds;

    /// <summary>The warning for a model with so few rounds that these windows cut nothing, if it has.</summary>
    internal string? Warning(int rounds) => rounds > Window ? null
        : $"The model has {rounds} round(s), so one window holds each shot whole. If it has more, say which "
            + "coordinate is the round (--round_coordinate, or round_coordinate).";

    /// <summary>Every setting that can change a prediction, the same in any culture.</summary>
    public override string ToString()
    {
        string rounds = detectorRounds is not null
            ? $" rounds={detectorRounds.Aggregate(0UL, (digest, round) => Hash.Of((ulong)round, digest)):x16}"
            : RoundCoordinate is null ? "" : $" round_coordinate={RoundCoordinate}";
        return string.Create(CultureInfo.InvariantCulture, $"window={Window} commit={Commit}{rounds}");
    }

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is SlidingWindows other && ToString() == other.ToString();

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Window, Commit);
}

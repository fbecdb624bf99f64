using DemDecoding.Contracts;
using DemDecoding.Models;

namespace DemDecoding.Tests;

/// <summary>A block of given syndromes that keeps what a pipeline reports.</summary>
internal sealed class RecordedBlock(IReadOnlyList<int[]> syndromes, CancellationToken cancellation = default)
    : IShotBlock
{
    private DecodingStatistics statistics;

    public int Count => syndromes.Count;

    public ref DecodingStatistics Statistics => ref statistics;

    public CancellationToken Cancellation => cancellation;

    public bool Discard { get; init; }

    public SortedDictionary<int, (int[] Columns, DecodingStage Stage)> Answers { get; } = [];

    public bool WantsGaps => true;

    public bool WantsCorrections => true;

    public bool HasPriors => false;

    public ReadOnlySpan<UndetectableError> Undetectable(int shot) => [];

    public ReadOnlySpan<ColumnWeight> Reweighed(int shot) => [];

    public Span<double> ObservableGaps(int shot) => [];

    public Span<double> Posteriors(int shot) => [];

    public ReadOnlySpan<int> Syndrome(int shot) => syndromes[shot];

    public void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap)
    {
        if (!Discard)
            Answers.Add(shot, ([.. columns.ToArray().Order()], stage));
    }
}

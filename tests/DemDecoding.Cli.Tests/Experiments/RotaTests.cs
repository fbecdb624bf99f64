using DemDecoding.Experiments;
using DemDecoding.Experiments.Sweeps;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class RotaTests
{
    private const int Points = 40, Blocks = 40;

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ManyPointsTakeTurnsAndGiveTheCountsOfEachAlone(int threads)
    {
        using var folder = new ScratchFolder();
        var options = new SweepOptions { MaxShots = 1024 * Blocks, Seed = 1, Threads = threads, Warn = Assert.Fail };
        List<Holder> holders = [];
        holders.AddRange(Enumerable.Range(0, Points).Select(_ => new Holder(holders)));
        var together = Experiment.Sweep(holders.Select((one, at) => Point(at + 1, one)), folder["all"], options);

        Assert.InRange(holders.Max(holder => holder.MostLoaded), Rota.MostLoaded, Rota.MostLoaded + 2 * threads);
        Assert.All(holders, holder => Assert.InRange(holder.Loads, 1, 3));
        Assert.DoesNotContain(holders, holder => holder.IsLoaded);
        Assert.All(holders, holder => Assert.True(holder.NoneHadFinishedAtItsStart));
        var alone = Experiment.Sweep([Point(Points, new Holder([]))], folder["one"], options);
        Assert.Equal(alone["errors"][0], together["errors"][Points - 1]);
    }

    private static SweepPoint Point(int percent, Holder holder) => new(
        new ModelShotSource(DetectorErrorModel.Parse($"error({percent}e-2) L0")),
        new() { ["d"] = 1, ["p"] = percent / 100.0 },
        [holder]);

    /// <summary>Never predicts a flip, and notes how many of its kind hold their tables meanwhile.</summary>
    private sealed class Holder(List<Holder> all) : IBatchDecoder, IReleasable
    {
        private int blocks;

        public string Name => "holder";

        public string Settings => "";

        public bool IsLoaded { get; private set; }

        public int Loads { get; private set; }

        public int MostLoaded { get; private set; }

        public bool NoneHadFinishedAtItsStart { get; private set; }

        public void Prepare()
        {
            IsLoaded = true;
            MostLoaded = Math.Max(MostLoaded, all.Count(other => other.IsLoaded));
            if (++Loads == 1)
                NoneHadFinishedAtItsStart = all.TrueForAll(other => other.blocks < Blocks);
        }

        public void Release() => IsLoaded = false;

        public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
            Interlocked.Increment(ref blocks);
    }
}

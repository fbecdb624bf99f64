namespace DemDecoding.Tests;

public class ShotBatchTests
{
    [Fact]
    public void PacksLowBitFirstWithWholeBytesForEachShot()
    {
        var batch = new ShotBatch(2, 10) { [0, 0] = true, [0, 9] = true, [1, 3] = true };
        Assert.Equal([1, 2, 8, 0], batch.Bytes.ToArray());
        Assert.True(batch.Slice(1, 1)[0, 3]);
        Assert.Equal(2, batch.CountDifferentShots(new ShotBatch(2, 10)));
    }

    [Fact]
    public void RefusesMemoryOfAnotherSize()
    {
        var error = Assert.Throws<ArgumentException>(() => new ShotBatch(new byte[3], 2, 10));
        Assert.Contains("take 4 bytes, not 3", error.Message);
    }
}

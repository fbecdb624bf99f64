namespace DemDecoding.Shots;

/// <summary>Turns one format into packed shots.</summary>
internal abstract class ShotParser(IDisposable input) : IDisposable
{
    /// <summary>The shots read so far.</summary>
    public long Count { get; private set; }

    /// <summary>Fills a batch, or as much of it as the input allows, and returns the number of shots.</summary>
    public int Read(ShotBatch shots)
    {
        var bytes = shots.Bytes.Span;
        bytes.Clear();
        int count = 0, width = shots.BytesPerShot;
        for (; count < shots.ShotCount && ReadShot(bytes.Slice(count * width, width)); count++)
            Count++;
        return count;
    }

    public void Dispose() => input.Dispose();

    /// <summary>Sets the ones of the next shot, if there is one, in bytes that are all zero.</summary>
    protected abstract bool ReadShot(Span<byte> shot);
}

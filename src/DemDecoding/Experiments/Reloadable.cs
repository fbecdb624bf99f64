namespace DemDecoding.Experiments;

/// <summary>Holds tables that it can build again, so that a sweep need not keep those of every point.</summary>
internal interface IReleasable
{
    /// <summary>Lets go of them. Work that is under way is not disturbed.</summary>
    void Release();
}

/// <summary>A value that is built when it is first needed, and again if it is needed after a release.</summary>
internal sealed class Reloadable<T>(Func<T> load) : IReleasable
    where T : class
{
    private volatile Lazy<object> current = new(load);

    /// <summary>One that cannot be built again, and so is kept.</summary>
    public Reloadable(T lasting)
        : this(() => lasting)
    {
    }

    public T Value => (T)current.Value;

    public void Release() => current = new(load);
}

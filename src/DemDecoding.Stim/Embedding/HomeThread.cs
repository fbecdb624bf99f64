using System.Collections.Concurrent;

namespace DemDecoding.Stim.Embedding;

/// <summary>
/// The thread that starts Python, and so is its main thread. Any other loses its thread-local state after each call,
/// while sinter's decoders may count on being imported, compiled and run on one thread.
/// </summary>
internal static class HomeThread
{
    /// <summary>What a process's first thread usually has, and native code may count on.</summary>
    private const int StackBytes = 8 << 20;

    private static readonly BlockingCollection<Task> Jobs = [];

    static HomeThread() => new Thread(Serve, StackBytes) { IsBackground = true, Name = "Python" }.Start();

    /// <summary>Waits for the thread to run something, and throws what that throws.</summary>
    public static T Run<T>(Func<T> job)
    {
        var task = new Task<T>(job);
        Jobs.Add(task);
        return task.GetAwaiter().GetResult();
    }

    private static void Serve()
    {
        foreach (var job in Jobs.GetConsumingEnumerable())
            job.RunSynchronously();
    }
}

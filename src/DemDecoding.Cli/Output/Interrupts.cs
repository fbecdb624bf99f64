using System.Runtime.InteropServices;
using DemDecoding.Files;

namespace DemDecoding.Cli;

/// <summary>Ctrl-C, SIGTERM and SIGHUP. They remove unfinished outputs and end the process, unless deferred.</summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private PosixSignalRegistration[] registrations = [];
    private volatile bool deferred;

    /// <summary>The status by which a shell would report the signal.</summary>
    public int ExitStatus { get; private set; } = 130;

    /// <summary>For work that has something to save: the first signal now only cancels this token.</summary>
    public CancellationToken Defer()
    {
        deferred = true;
        return source.Token;
    }

    public void Listen()
    {
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
        ];
        if (Caller.IsPresent)
            Caller.OnStop(Stop);
    }

    public void Dispose()
    {
        deferred = false;
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        // A caller gets the same Ctrl-C, and decides what it means.
        if (context.Signal == PosixSignal.SIGINT && Caller.IsPresent)
        {
            context.Cancel = true;
            return;
        }

        ExitStatus = context.Signal switch { PosixSignal.SIGTERM => 143, PosixSignal.SIGHUP => 129, _ => 130 };
        context.Cancel = WindDown();
    }

    private void Stop()
    {
        if (!WindDown())
            Environment.Exit(ExitStatus);
    }

    /// <summary>True if the work will now end by itself. Otherwise all is made ready for the process to end.</summary>
    private bool WindDown()
    {
        if (deferred && !source.IsCancellationRequested)
        {
            source.Cancel();
            return true;
        }

        AtomicOutput.DiscardAll();
        ProgressBar.StopAll();
        return false;
    }
}

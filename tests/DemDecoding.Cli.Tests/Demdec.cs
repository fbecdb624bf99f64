using System.Diagnostics;
using System.Text;

namespace DemDecoding.Cli.Tests;

/// <summary>Runs the command.</summary>
internal static class Demdec
{
    /// <summary>The built program, for tests that need a process of their own.</summary>
    public static string Executable { get; } =
        Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "demdec.exe" : "demdec");

    /// <summary>Runs inside this process, with nothing on standard input.</summary>
    public static Outcome Run(params string[] args) => Pipe([], args);

    public static Outcome Pipe(string input, params string[] args) => Pipe(Encoding.UTF8.GetBytes(input), args);

    public static Outcome Pipe(byte[] input, params string[] args)
    {
        using var output = new LastingStream();
        using var error = new StringWriter();
        using var terminal = new Terminal(() => new MemoryStream(input), () => output, () => error, () => false);
        int status = Program.Run(args, terminal);
        return new Outcome(status, output.ToArray(), error.ToString());
    }

    /// <summary>Runs a bash script in a folder, with the built program as <c>$DEMDEC</c>.</summary>
    public static Outcome Shell(string folder, string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs bash and Linux's devices.");
        var start = new ProcessStartInfo("bash", ["-c", script])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DEMDEC"] = Executable },
        };
        using var process = Process.Start(start)!;
        using var output = new MemoryStream();
        var copied = process.StandardOutput.BaseStream.CopyToAsync(output);
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"This did not end: {script}");
        }

        copied.Wait();
        return new Outcome(process.ExitCode, output.ToArray(), error.Result);
    }

    /// <summary>Standard output can be opened and closed many times.</summary>
    private sealed class LastingStream : MemoryStream
    {
        public override void Close() => Flush();
    }
}

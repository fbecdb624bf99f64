using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace DemDecoding.Experiments;

/// <summary>What another program, such as pip or sbatch, said and how it ended.</summary>
internal sealed record ExternalProgram(int Status, string Output, string Errors)
{
    /// <summary>Runs a program to its end with no shell between, or returns null if it cannot be started.</summary>
    /// <param name="program">Its path, or a name to look up on the PATH.</param>
    /// <param name="arguments">Each is passed as it is.</param>
    /// <param name="input">Its standard input.</param>
    /// <param name="echo">Gets each line that it writes, at once.</param>
    public static ExternalProgram? Run(
        string program, IEnumerable<string> arguments, string input = "", Action<string>? echo = null)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var process = new Process
        {
            StartInfo = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = utf8,
            },
        };
        StringBuilder output = new(), errors = new();
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        try
        {
            process.Start();
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            return null;
        }

        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        try
        {
            using var standardInput = process.StandardInput;
            standardInput.Write(input);
        }
        catch (IOException)
        {
            // It ended before reading everything, and its status says why.
        }

        process.WaitForExit();
        return new ExternalProgram(process.ExitCode, output.ToString().Trim(), errors.ToString().Trim());

        void Keep(StringBuilder text, string? line)
        {
            if (line is null)
                return;
            text.Append(line).Append('\n');
            echo?.Invoke(line);
        }
    }
}

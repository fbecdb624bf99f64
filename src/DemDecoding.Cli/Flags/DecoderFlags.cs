using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>The flags that set up the decoder.</summary>
internal sealed class DecoderFlags(Subcommand command)
{
    private const int MostThreads = 4096;

    private readonly Option<string> preset = command.With(Flags.Choice(
        "--preset", "The settings that the next six flags adjust.", ["fast", "accurate", "paper"], "fast"));

    private readonly Option<string> iterations =
        command.With(Flags.Number("--iterations", "The most iterations of BP; accurate may add two in doubt."));

    private readonly Option<string> alpha =
        command.With(Flags.Number("--alpha", "Check messages are divided by this; from 0.25 to 16."));

    private readonly Option<string> theta =
        command.With(Flags.Number("--theta", "The probability above which a variable is reliable; from 0.5 to 1."));

    private readonly Option<string> schedule =
        command.With(Flags.Choice("--schedule", "The order of message updates.", ["layered", "parallel"]));

    private readonly Option<string> order =
        command.With(Flags.Number("--order", "The most free columns that the search flips at once."));

    private readonly Option<string> budget =
        command.With(Flags.Number("--budget", "The most candidates that one search tries."));

    private readonly Option<bool> allowUnexplained = command.With(Flags.Switch(
        "--allow_unexplained", "Decode a shot that the model cannot explain as well as possible, and count it."));

    private readonly WindowFlags windows = new(command);

    private readonly Option<string> threads =
        command.With(Flags.Number("--threads", "The threads to decode on; 0, the default, is one for each core."));

    public int Threads(ParseResult arguments) =>
        arguments.GetNumber(threads, 0, MostThreads) is > 0 and int count ? count : Environment.ProcessorCount;

    public DecoderOptions Read(ParseResult arguments)
    {
        var start = DecoderOptions.FromPreset(arguments.GetRequiredValue(preset));
        return start with
        {
            Iterations = arguments.GetNumber(iterations, 1, int.MaxValue) ?? start.Iterations,
            Alpha = arguments.GetNumber(alpha, 0.25, 16) ?? start.Alpha,
            Theta = arguments.GetNumber(theta, 0.5, 1) ?? start.Theta,
            Schedule = arguments.GetValue(schedule) switch
            {
                "layered" => Schedule.Layered,
                "parallel" => Schedule.Parallel,
                _ => start.Schedule,
            },
            Order = arguments.GetNumber(order, 0, int.MaxValue) ?? start.Order,
            Budget = arguments.GetNumber(budget, 1, long.MaxValue) ?? start.Budget,
            AllowUnexplained = arguments.GetValue(allowUnexplained),
            Windows = windows.Read(arguments),
        };
    }
}

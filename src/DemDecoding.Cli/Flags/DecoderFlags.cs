using System.CommandLine;
using DemDecoding.Contracts;

namespace DemDecoding.Cli;

/// <summary>The flags that set up the decoder.</summary>
internal sealed class DecoderFlags(Subcommand command)
{
    private const int MostThreads = 4096;

    private readonly Option<string> preset = command.With(Flags.Choice(
        "--preset", "The settings that the next six flags adjust.", ["fast", "accurate", "paper"], "fast"));

    private readonly Option<string>[] adjustments =
    [
        command.With(Flags.Number("--iterations", "The most iterations of BP.")),
        command.With(Flags.Number("--alpha", "Check messages are divided by this; from 0.25 to 16.")),
        command.With(Flags.Number("--theta", "The probability above which a variable is reliable; from 0.5 to 1.")),
        command.With(Flags.Choice("--schedule", "The order of message updates.", ["layered", "parallel"])),
        command.With(Flags.Number("--order", "The most free columns that the search flips at once.")),
        command.With(Flags.Number("--budget", "The most candidates that one search tries.")),
    ];

    private readonly Option<bool> allowUnexplained = command.With(Flags.Switch(
        "--allow_unexplained", "Decode a shot that the model cannot explain as well as possible, and count it."));

    private readonly Option<string>[] windows =
    [
        command.With(Flags.Number(
            "--window", "Decode in sliding windows of this many rounds, without unrolling the model's loops.")),
        command.With(Flags.Number("--commit", "The rounds that each window settles; by default half of them.")),
        command.With(Flags.Number(
            "--round_coordinate", "Which coordinate of a detector is its round, from 0; by default it is found.")),
        command.With(FileOption.Input(
            "--detector_rounds", "The round of every detector, as text or .npy, in place of a coordinate.")),
    ];

    private readonly Option<string> threads =
        command.With(Flags.Number("--threads", "The threads to decode on; 0, the default, is one for each core."));

    public int Threads(ParseResult arguments) =>
        arguments.GetNumber(threads, 0, MostThreads) is > 0 and int count ? count : Environment.ProcessorCount;

    public DecoderOptions Read(ParseResult arguments)
    {
        var start = DecoderOptions.FromPreset(arguments.GetRequiredValue(preset));
        try
        {
            var options = new DecoderSettings(Given, prefix: "--").ApplyTo(start);
            return options with { AllowUnexplained = arguments.GetValue(allowUnexplained) };
        }
        catch (ArgumentException error)
        {
            throw new UsageException(error.Message);
        }

        string? Given(string name) =>
            arguments.GetValue(Array.Find([.. adjustments, .. windows], flag => flag.Name == $"--{name}")!);
    }
}

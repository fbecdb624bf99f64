using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary><c>demdec correct</c>.</summary>
internal sealed class CorrectCommand : OneCodeCommand
{
    private const int BatchSize = 1 << 14;

    private readonly NoiseFlags noiseFlags = new();
    private readonly Option<string> errorRate, inputFormat, decoderName, threads;
    private readonly FileOption input, output, statisticsOutput;
    private readonly Option<bool> allowUnexplained;

    public CorrectCommand()
        : base("correct", "Decodes a stabilizer code's syndromes, and writes a Pauli correction for each.")
    {
        errorRate = With(Flags.Number("--p", "The probability of an error on a qubit."));
        Array.ForEach(noiseFlags.All, Options.Add);
        input = With(FileOption.Input("--in", "The syndromes, a bit for each check; standard input by default."));
        inputFormat = With(Flags.Format("--in_format", "The format of --in.", ShotFormat.ZeroOne));
        output = With(FileOption.Output("--out", "Where the corrections go; standard output by default."));
        statisticsOutput = With(FileOption.Output("--stats_out", "Where to write, as JSON, what each stage did."));
        decoderName = With(new Option<string>("--decoder")
        {
            Description =
                $"One of {string.Join(", ", CodeDecoderSpec.Names)}, with any settings, as in adosd4:alpha=1.6.",
            HelpName = "name",
            DefaultValueFactory = _ => CodeDecoderOptions.Adosd4.Name,
        });
        allowUnexplained =
            With(Flags.Switch("--allow_unexplained", "Write ? for a syndrome with no correction, and go on."));
        threads = With(Flags.Number("--threads", "The threads to decode on; 0, the default, is one for each core."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var options = CodeDecoderSpec.Parse(arguments.GetRequiredValue(decoderName), CodeFlags.ChosenFamily(arguments));
        var code = LoadCode(arguments, terminal);
        var noise = noiseFlags.At(arguments, noiseFlags.Load(arguments), code, arguments.GetNumber(errorRate, 0.0, 1));

        using var outputs = new Outputs(terminal);
        var statisticsText = arguments.GetValue(statisticsOutput) is { } path ? outputs.Text(path) : null;
        var statistics = DecodeAll(
            new CodeDecoder(code, noise, options), outputs.Text(arguments.GetValue(output)), arguments, terminal);
        if (statistics.Unexplained > 0)
            terminal.Warn($"No correction was found for {statistics.Unexplained} of {statistics.Shots} syndromes.");
        statisticsText?.WriteLine(DecodingCommand.ToJson(statistics));
        outputs.Commit();
    }

    private static InvalidInputException NoCorrection(string name, long shot, CodeDecoderOptions options)
    {
        string cause = options.WholeOrder is null
            ? $"{options.Name} did not converge on syndrome {shot} (counting from 0). Try --decoder adosd4."
            : $"no error gives syndrome {shot} (counting from 0), which contradicts the code's dependent checks. "
                + "It probably has its checks in another order, or comes from another code.";
        return new InvalidInputException($"{name}: {cause} To write ? and go on, add --allow_unexplained.");
    }

    private DecodingStatistics DecodeAll(CodeDecoder decoder, TextWriter text, ParseResult arguments, Terminal terminal)
    {
        var code = decoder.Code;
        int threadCount = arguments.GetNumber(threads, 0, 4096) ?? 0;
        string? path = arguments.GetValue(input);
        string name = path ?? Terminal.InputName;
        var source = terminal.OpenInput(path);
        using var reader = new ShotReader(source, arguments.GetFormat(inputFormat), code.CheckCount, 0, name);
        using var progress = terminal.StartProgress("Decoding", streamsResults: arguments.GetValue(output) is null);

        ShotBatch syndromes = new(BatchSize, code.CheckCount), corrections = new(BatchSize, 2 * code.QubitCount);
        var stages = new DecodingStage[BatchSize];
        var letters = new char[code.QubitCount];
        DecodingStatistics statistics = default;
        while (reader.Read(syndromes) is > 0 and int count)
        {
            var batch = decoder.DecodeBatch(
                syndromes.Slice(0, count), corrections.Slice(0, count), stages.AsMemory(0, count), threadCount);
            if (batch.Unexplained > 0 && !arguments.GetValue(allowUnexplained))
            {
                throw NoCorrection(
                    name, statistics.Shots + Array.IndexOf(stages, DecodingStage.Unexplained), decoder.Options);
            }

            for (int shot = 0; shot < count; shot++)
            {
                Paulis.Format(corrections[shot], letters);
                text.WriteLine(stages[shot] == DecodingStage.Unexplained ? "?" : letters.AsSpan());
            }

            statistics += batch;
            double fraction = source.CanSeek ? (double)source.Position / source.Length : double.NaN;
            progress.Report(fraction, $"Decoded {statistics.Shots} syndromes");
        }

        return statistics;
    }
}

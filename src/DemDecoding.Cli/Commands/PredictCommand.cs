using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary><c>demdec predict</c>.</summary>
internal sealed class PredictCommand : DecodingCommand
{
    private readonly Option<string> outputFormat;

    public PredictCommand()
        : base(
            "predict", "Predicts which observables flipped in each shot.", ShotFormat.B8,
            "Where the predictions go; standard output by default.")
    {
        outputFormat = With(Flags.Format("--out_format", "The format of --out.", ShotFormat.ZeroOne));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var decoder = BuildDecoder(arguments, terminal);
        using var outputs = new Outputs(terminal);
        var writer = outputs.Shots(
            arguments.GetValue(Output), arguments.GetFormat(outputFormat), 0, decoder.Model.ObservableCount);
        DecodeAll(arguments, terminal, decoder, outputs, (_, predictions) => writer.Write(predictions));
        outputs.Commit();
    }
}

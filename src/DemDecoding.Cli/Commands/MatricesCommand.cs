using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary><c>demdec matrices</c>.</summary>
internal sealed class MatricesCommand : Subcommand
{
    private readonly ModelFlags modelFlags;
    private readonly FileOption folder;

    public MatricesCommand()
        : base("matrices", "Writes a model after merging as H.mtx, L.mtx (Matrix Market) and priors.txt.")
    {
        modelFlags = new ModelFlags(this);
        folder = With(FileOption.Output("--out", "The folder for the three files; made if need be.", required: true));
        folder.HelpName = "folder";
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var model = modelFlags.Load(arguments, terminal);
        string target = arguments.GetRequiredValue(folder);
        if (File.Exists(target))
            throw new IOException($"Cannot write into {target}: it is a file, not a folder.");
        Directory.CreateDirectory(target);

        using var outputs = new Outputs(terminal);
        WriteMatrix(Begin("H.mtx"), model.CheckMatrix);
        WriteMatrix(Begin("L.mtx"), model.ObservableMatrix);
        var priors = Begin("priors.txt");
        foreach (double prior in model.Priors)
            priors.WriteLine(prior);
        outputs.Commit();

        TextWriter Begin(string name)
        {
            string path = Path.Join(target, name);
            FileOption.RefuseClash("The model", modelFlags.Path(arguments), folder.Name, path);
            return outputs.Text(path);
        }
    }

    public static void WriteMatrix(TextWriter text, SparseBinaryMatrix matrix)
    {
        text.WriteLine("%%MatrixMarket matrix coordinate integer general");
        text.WriteLine($"{matrix.RowCount} {matrix.ColumnCount} {matrix.NonzeroCount}");
        for (int column = 0; column < matrix.ColumnCount; column++)
        {
            foreach (int row in matrix.Column(column))
                text.WriteLine($"{row + 1} {column + 1} 1");
        }
    }
}

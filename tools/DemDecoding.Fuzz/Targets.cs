using System.Text;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Files;
using DemDecoding.Models;
using DemDecoding.Shots;

namespace DemDecoding.Fuzz;

/// <summary>A parser, and files that it accepts.</summary>
internal sealed record Target(string Name, Action<byte[]> Parse, params byte[][] Samples);

/// <summary>Every parser that we wrote.</summary>
internal static class Targets
{
    private const int Detectors = 11, Observables = 2;

    /// <summary>Low, so that models on both sides of each limit are common and quick.</summary>
    private static readonly ModelLimits Limits =
        new() { MaxDetectors = 1000, MaxObservables = 300, MaxMechanisms = 600, MaxTargets = 1500, MaxNesting = 3, MaxLineLength = 80 };

    /// <summary>One check on four qubits, in each of SciPy's formats.</summary>
    private static readonly byte[][] SparseMatrices = Array.ConvertAll(
        ["csr\nindptr 0 4\nindices 0 1 2 3", "csc\nindptr 0 1 2 3 4\nindices 0 0 0 0", "coo\nrow 0 0 0 0\ncol 0 1 2 3"],
        (string arrays) => Encoding.UTF8.GetBytes($"format {arrays}\nshape 1 4\ndata 1 1 1 1\n"));

    public static Target[] All(ScratchFile file) =>
    [
        Text(
            "dem",
            ParseModel,
            "error(0.125) D0 D1 ^ D2 L0\nerror[a\\Cb](1e-3) D1 # c\ndetector(1, 2) D3\nlogical_observable L1\nerror(1) L0\n",
            "repeat 3 {\n repeat 2 {\n  error(.75) D0 D1\n  shift_detectors(0, 1) 1\n }\n detector D0\n}\nrepeat 0 {\n}\n"),
        Text(
            "windows",
            DecodeInWindows,
            "repeat 3 {\n repeat 2 {\n  error(.75) D0 D1 L0\n  error(.1) L0\n  detector(1, 0) D0\n"
                + "  shift_detectors(0, 1) 1\n }\n error(.1) D0\n}\ndetector(0, 0) D0\n"),
        new("npy", ReadArray, Npy("<f8", "False", "(3,)"), Npy(">i4", "True", "(2, 3)")),
        Text("list", bytes => IntegerList.Read(new MemoryStream(bytes), "in"), "[0, 17, 4]\n1.2e1;-3 # c\n"),
        .. Enum.GetValues<ShotFormat>().Select(Shots),
        Text("pauli", bytes => StabilizerCode.Load(file.Holding(bytes)), "# five qubits\nXZZXI\n+IXZZX\nX_XZZ\n\"ZXIXZ\",\n"),
        Text(
            "mtx",
            bytes => LoadSelfDual(file.Holding(bytes)),
            "%%MatrixMarket matrix coordinate integer general\n% c\n1 4 4\n1 1 1\n1 2 1\n1 3 1\n1 4 1\n",
            "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 3\n1 1\n2 1\n2 2\n",
            "%%MatrixMarket matrix array real general\n1 4\n1\n1.0\n1\n1\n"),
        Text("alist", bytes => LoadSelfDual(file.Holding(bytes)), "6 2\n2 4\n1 1 2 2 1 1\n4 4\n1 0\n1 0\n1 2\n1 2\n2\n2\n1 2 3 4\n3 4 5 6\n"),
        Text(
            "rows",
            bytes => LoadSelfDual(file.Holding(bytes)),
            "# checks\n111100\n001111\n",
            "1,1,1,1\n1.0e+00;1;0;0\n",
            "[[1 1 1 1]\n [0 0 1 1]]\n"),
        new(
            "npz",
            bytes => LoadSelfDual(file.Holding(bytes)),
            [
                NumpyFiles.Array("|b1", "False", "(1, 4)", [1, 1, 1, 1]),
                NumpyFiles.Archive(("checks", NumpyFiles.Array("|u1", "True", "(2, 4)", [1, 0, 1, 0, 1, 1, 1, 1]))),
                .. SparseMatrices.Select(NumpyFiles.Sparse),
            ]),
        new("scipy", bytes => LoadSelfDual(file.Holding(NumpyFiles.Sparse(bytes))), SparseMatrices),
        Text("noise", bytes => PauliNoise.Load(file.Holding(bytes)), "px,py,pz\n0.01,0.02,0.03\n", "0.1 0 1e-3 # first\n0 0 1\n"),
        Text(
            "statistics",
            bytes => Experiment.Load([file.Holding(bytes)], warn: _ => { }),
            """"
            shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts
             1000,  12,  0, 0.25,demdec,a1,"{""d"":3,""p"":0.01}","{""x"":2}"
             500,  1,  0, 1.5,demdec,a1,"{""d"":3,""p"":0.01}",
             20,  2,  1, 3,pymatching,b2,null,

            """",
            """"
            A title;;
            shots;errors;discards;seconds;decoder;strong_id;json_metadata
            1000;12;0;0,25;"demdec";c3;"{""d"":[3,""a""]}"

            """"),
    ];

    private static Target Text(string name, Action<byte[]> parse, params string[] samples) =>
        new(name, parse, Array.ConvertAll(samples, Encoding.UTF8.GetBytes));

    private static void LoadSelfDual(string path) => StabilizerCode.LoadCss(path, path);

    /// <summary>A model that is accepted must also be sound, since the decoder indexes by it unchecked.</summary>
    private static void ParseModel(byte[] bytes)
    {
        using var input = new TextInput(new MemoryStream(bytes), "in", Limits.MaxLineLength);
        var model = DemParser.Parse(input, Limits);
        Require(model.DetectorCount <= Limits.MaxDetectors && model.MechanismCount <= Limits.MaxMechanisms);
        for (int mechanism = 0; mechanism < model.MechanismCount; mechanism++)
        {
            Require(model.Priors[mechanism] is > 0 and <= 1);
            foreach (var matrix in (ReadOnlySpan<SparseBinaryMatrix>)[model.CheckMatrix, model.ObservableMatrix])
            {
                var rows = matrix.Column(mechanism);
                for (int index = 0; index < rows.Length; index++)
                    Require(rows[index] > (index == 0 ? -1 : rows[index - 1]) && rows[index] < matrix.RowCount);
            }
        }
    }

    private static void DecodeInWindows(byte[] bytes)
    {
        using var input = new TextInput(new MemoryStream(bytes), "in", Limits.MaxLineLength);
        var model = DemParser.Parse(input, Limits with { KeepsLoopsRolled = true });
        new Decoder(model, DecoderOptions.Fast with { Windows = new(3, 2) }).Decode(new bool[model.DetectorCount]);
    }

    private static byte[] Npy(string type, string byColumns, string shape) =>
        NumpyFiles.Array(type, byColumns, shape, new byte[24]);

    private static void ReadArray(byte[] bytes)
    {
        using var array = new NpyReader(new MemoryStream(bytes), "in");
        if (array.Shape is [> 0 and long rows, < 1000 and long columns])
            array.Read((int)Math.Min(rows, 9), new double[Math.Min(rows, 9) * columns]);
        else
            IntegerList.Read(new MemoryStream(bytes), "in");
    }

    /// <summary>Shots that are accepted must survive being written again.</summary>
    private static Target Shots(ShotFormat format)
    {
        var sample = new ShotBatch(format == ShotFormat.Ptb64 ? 64 : 5, Detectors + Observables);
        for (int shot = 1; shot < sample.ShotCount; shot++)
            (sample[shot, shot % Detectors], sample[shot, shot * 6 % sample.BitsPerShot]) = (true, true);
        return new Target(format.Name(), Parse, Write(sample));

        void Parse(byte[] bytes)
        {
            var shots = Read(bytes);
            byte[] written = Write(shots);
            Require(written.AsSpan().SequenceEqual(bytes) || shots.Bytes.Span.SequenceEqual(Read(written).Bytes.Span));
        }

        ShotBatch Read(byte[] bytes)
        {
            using var reader = new ShotReader(new MemoryStream(bytes), format, Detectors, Observables);
            return reader.ReadToEnd();
        }

        byte[] Write(ShotBatch shots)
        {
            using var stream = new MemoryStream();
            using var writer = new ShotWriter(stream, format, Detectors, Observables);
            writer.Write(shots);
            writer.Complete();
            return stream.ToArray();
        }
    }

    private static void Require(bool sound)
    {
        if (!sound)
            throw new InvalidOperationException("The input was accepted, but the result is not sound.");
    }
}

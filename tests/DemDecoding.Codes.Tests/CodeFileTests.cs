using System.Text;
using DemDecoding.Tests;

namespace DemDecoding.Codes.Tests;

public sealed class CodeFileTests : IDisposable
{
    private const string Banner = "%%MatrixMarket matrix coordinate integer general\n";
    private const string AllFour = "%%MatrixMarket matrix array integer general\n1 4\n1\n1\n1\n1\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("XXXX\nZZZZ\nYYYY\nIIII")]
    [InlineData("# a comment\r\n+xxxx  # X\r\n\r\n-Z Z Z Z\r\n\"YYYY\",\r\n____\r\n")]
    public void ReadsPauliStringsWithDependentChecks(string text)
    {
        var code = StabilizerCode.Load(
            folder.Write("code.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)]));
        Assert.Equal(["XXXX", "ZZZZ", "YYYY", "IIII"], code.Checks);
        Assert.Equal("[[4,2]]", code.ToString());
    }

    [Theory]
    [InlineData("XXI\n\nIZZ\n", "lines 1 and 3 (counting from 1) do not commute")]
    [InlineData("#\nXXI\nZZ\n", "line 3: this check has 2 qubits, but the one on line 2 has 3")]
    [InlineData("XXI\n0110\n", "line 2: a check has one letter for each qubit")]
    [InlineData("# nothing\n", "ends before its first check")]
    public void NamesTheFaultInPauliStrings(string text, string words) =>
        Refuses(() => StabilizerCode.Load(folder.Write("bad.txt", text)), words);

    [Theory]
    [InlineData(Banner + "% note\n2 4 5\n1 1 1\n1 2 1\n1 3 0\n2 4 1\n2 3 1\n")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n1 2\n2 3\n2 4")]
    [InlineData("%%MatrixMarket matrix array real general\n2 4\n1.0e+00\n0\n1\n0\n0\n1\n0\n1\n")]
    [InlineData("4 2\n1 2\n1 1 1 1\n2 2\n1\n1\n2\n2\n1 2\n4 3\n")]
    [InlineData("4 2\n2 3\n1 1 1 1\n2 2\n1 0\n1 0\n2 0\n2 0\n1 2 0\n3 4 0\n")]
    [InlineData("1100\n0011")]
    [InlineData("# Hx\r\n1 1 0 0\r\n\r\n0\t0\t1\t1 # the second\r\n")]
    [InlineData("1,1,0,0,\n\"0\";\"0\";\"1\";\"1\"\n,,,\n")]
    [InlineData("1.000e+00 1.0 0.000e+00 0\n0 0 1 1")]
    [InlineData("[\n[1, 1, 0, 0],\n [0 0 1 1]]")]
    public void ReadsEachMatrixFormat(string text) => Assert.Equal(["XXII", "IIXX", "ZZZZ"], Css(text).Checks);

    [Theory]
    [InlineData("int.npy")]
    [InlineData("fortran-bool.npy")]
    [InlineData("dense.npz")]
    [InlineData("csr.npz")]
    [InlineData("csc.npz")]
    [InlineData("coo.npz")]
    public void ReadsWhatNumpyAndScipyWrite(string name) =>
        Assert.Equal(["XXII", "IIXX", "ZZZZ"], Css(Saved(name)).Checks);

    [Theory]
    [InlineData("two.npy", 0, "row 0, column 0 (counting from 0) holds 2")]
    [InlineData("twice.npz", 0, "row 0, column 3 (counting from 0) holds 2")]
    [InlineData("flat.npy", 0, "has the shape (4,)")]
    [InlineData("both.npz", 0, "it holds hx.npy, hz.npy")]
    [InlineData("bsr.npz", 0, "format 'bsr'")]
    [InlineData("int.npy", 8, "ends at row 1, column 3")]
    [InlineData("csr.npz", 30, "damaged or cut short")]
    public void NamesTheFaultInASavedArray(string name, int cut, string words) =>
        Refuses(() => Css(Saved(name)[..^cut]), words);

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate integer symmetric\n4 4 3\n2 1 1\n1 1 1\n2 2 1\n")]
    [InlineData("%%MatrixMarket matrix array integer symmetric\n4 4\n1\n1\n0\n0\n1\n0\n0\n0\n0\n0\n")]
    [InlineData("4 4\n2 2\n2 2 0 0\n2 2 0 0\n1 2\n1 2\n\n\n1 2\n1 2\n0 0\n0 0\n")]
    public void ReadsSymmetricMatricesAndEmptyRows(string text) =>
        Assert.Equal(["XXII", "XXII", "IIII", "IIII", "ZZZZ"], Css(text).Checks);

    [Theory]
    [InlineData(Banner + "2 4 3\n1 1 1\n1 2 1\n2 3 1\n", "Row 2 of")]
    [InlineData(Banner + "1 5 0\n", "has 5 columns")]
    [InlineData(Banner + "1 4 2\n1 1 1\n", "ends before entry 2 of the 2")]
    [InlineData(Banner + "1 4 1\n1 1 1\n1 2 1\n", "line 4: the file declares 1 entries")]
    [InlineData(Banner + "1 4 2\n1 1 1\n1 1 1\n", "line 4: row 1, column 1 is given twice")]
    [InlineData(Banner + "1 4 1\n1 0 1\n", "line 3: expected a column, a whole number from 1 to 4")]
    [InlineData(Banner + "1 4 1\n1 1 2\n", "line 3: an entry of a check matrix is 0 or 1")]
    [InlineData(Banner + "1 2000000000 0\n", "line 2: expected the number of columns")]
    [InlineData("4 2\n1 2\n1 1 1\n", "line 3: expected 4 column weights, not 3")]
    [InlineData("4 2\n1 2\n1 1 1 1\n2 2\n1 2\n", "line 5: column 1 has weight 1")]
    [InlineData("4 2\n1 2\n1 1 1 1\n2 2\n1\n1\n2\n2\n1 3\n2 4\n", "line 9: row 1 disagrees")]
    [InlineData("q0,q1,q2,q3\n0,0,1,1\n", "line 1: expected rows of 0 and 1")]
    [InlineData("#DIV/0!,1,0,0\n0,0,1,1\n", "line 1: a cell holds the spreadsheet's error #DIV/0!")]
    [InlineData("1,1,0,0\n#N/A,0,1,1\n", "line 2: a cell holds the spreadsheet's error #N/A")]
    [InlineData("1100\n11\n", "line 2: this row has 2 entries, but the one on line 1 has 4")]
    [InlineData("1 1 0 0\n0 0 2 1\n", "line 2: entry 3 is '2'")]
    [InlineData("1 1 0 0\n0 0 10 1\n", "line 2: this row has 5 entries")]
    [InlineData("[[1 1 ... 0 0]\n", "line 1: entry 3 is '...'")]
    public void NamesTheFaultInAMatrix(string text, string words) => Refuses(() => Css(text), words);

    [Theory]
    [InlineData("0.1 0.2 0.3\n0 1e-3\t0\n")]
    [InlineData("qubit,p_Z,p_X,p_Y\n0,0.3,0.1,0.2\n1,0,0,0.001")]
    [InlineData("qubit,px,py,pz\n1,0,0.001,0\n0,0.1,0.2,0.3")]
    [InlineData("px,py,pz,Index\n0,0.001,0,2.0\n0.1,0.2,0.3,1")]
    public void ReadsNoiseWithOrWithoutAHeading(string text) =>
        Assert.Equal([(0.1, 0.2, 0.3), (0, 1e-3, 0)], PauliNoise.Load(folder.Write("noise.csv", text)).Qubits);

    [Theory]
    [InlineData("pz,py,rest\n0.1,0.2,0.3", "line 1: expected the probabilities of X, Y and Z")]
    [InlineData("0,1;0,2;0,3", "line 1: expected the probabilities")]
    [InlineData("0.1 0.1 0.1%", "line 1: expected the probabilities")]
    [InlineData("0 0 0\n0.5 0.5 0.5", "line 2: no probability may be negative")]
    [InlineData("0 NaN 0", "line 1: expected the probabilities")]
    [InlineData("qubit,px,py,pz\n0,0,0,0\n0,0,0,0", "line 3: qubit 0 has a line already")]
    [InlineData("qubit,px,py,pz\n2,0,0,0\n0,0,0,0", "no line for qubit 1")]
    [InlineData("qubit,px,py,pz\n-1,0,0,0", "line 2: expected a qubit")]
    public void NamesTheFaultInNoise(string text, string words) =>
        Refuses(() => PauliNoise.Load(folder.Write("bad.txt", text)), words);

    private static void Refuses(Func<object> load, string words)
    {
        string message = Assert.Throws<InvalidInputException>(load).Message;
        Assert.Contains("bad.txt", message);
        Assert.Contains(words, message);
    }

    private static byte[] Saved(string name) =>
        File.ReadAllBytes(Path.Join(Repository.Root, "tests", "DemDecoding.Codes.Tests", "matrices", name));

    private StabilizerCode Css(string xChecks) => Css(Encoding.UTF8.GetBytes(xChecks));

    private StabilizerCode Css(byte[] xChecks) =>
        StabilizerCode.LoadCss(folder.Write("bad.txt", xChecks), folder.Write("z.mtx", AllFour));
}

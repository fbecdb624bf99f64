using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

/// <summary>The real program among pipes, devices and signals.</summary>
public sealed class ProcessTests : IDisposable
{
    private const string Sample = "\"$DEMDEC\" sample --dem m.dem";

    private readonly ScratchFolder folder = new();

    public ProcessTests() => folder.Write("m.dem", "error(1) D0 L0\nerror(1e-30) D0\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DevicesLinksAndNamedPipesAreWrittenThroughAndKept() => Assert.Equal("1\n1\n1\n1\n1\n600\n", Run($"""
        set -e
        {Sample} --shots 1 --out /dev/stdout --obs_out /dev/null
        mkfifo pipe; cat pipe & {Sample} --shots 1 --out pipe; wait; test -p pipe
        {Sample} --shots 1 --out >(cat > copied); wait $!; cat copied
        echo old > real; chmod 600 real; ln -s real link; ln -s absent dangling
        {Sample} --shots 1 --out link --obs_out dangling; test -L link; cat real absent; stat -c %a real
        """).Succeeds());

    [Fact]
    public void StandardOutputKeepsItsPlaceInAFile()
    {
        Run($"(echo a; {Sample} --shots 1; {Sample} --shots 1 --out /dev/stdout; echo b) > log").Succeeds();
        Assert.Equal("a\n1\n1\nb\n", folder.Read("log"));
    }

    [Fact]
    public void InputsMayBePipes() => Assert.Equal("0 / 3\n", Run($"""
        {Sample} --shots 3 | gzip | "$DEMDEC" count_mistakes --dem <(gzip < m.dem) --obs_in <(printf '1\n1\n1')
        """).Succeeds());

    [Theory]
    [InlineData("--shots 1 --out /dev/full", "no space left")]
    [InlineData("--shots 1 > /dev/full", "no space left")]
    [InlineData("--shots 1e15 | head -c 1", "broken pipe")]
    [InlineData("--shots 1 >&-", "it is closed")]
    [InlineData("--shots 1 --out absent/out", "folder does not exist")]
    public void AFailedWriteEndsWithOneLine(string rest, string cause) =>
        Run($"set -o pipefail; {Sample} {rest}").Fails(1, cause);

    [Fact]
    public void AClosedStandardInputIsNotWaitedFor() =>
        Run("\"$DEMDEC\" predict --dem m.dem <&-").Fails(1, "it is closed");

    [Fact]
    public void ACircuitStandsInForItsModel()
    {
        Peers.RequireStim();
        folder.Write("c.stim", "X_ERROR(0.1) 0\nM 0\nDETECTOR rec[-1]\nOBSERVABLE_INCLUDE(1) rec[-1]\n");
        Assert.Equal(
            "00\n01\n", Run("printf '0\\n1\\n' | \"$DEMDEC\" predict --circuit c.stim --in_format 01").Succeeds());
    }

    [Fact]
    public void LongWorkShowsABarOnATerminalAndGivesTheCursorBack()
    {
        Assert.SkipUnless(File.Exists("/usr/bin/script"), "This needs the script command for a terminal.");
        Run($"""
            TERM=xterm script -qfc 'stty cols 100; echo $$ > pid; exec {Sample} --shots 1e15 --out /dev/null' screen < /dev/null &
            until grep -qs Sampling screen; do sleep 0.1; done
            kill -TERM $(cat pid); wait
            """).Succeeds();
        Assert.Matches(@"(?s)\e\[\?25l.*Sampling.*\e\[\?25h", folder.Read("screen"));
    }

    [Fact]
    public void AFailedRunLeavesEveryFileAsItWas()
    {
        folder.Write("out", "old");
        Run($"{Sample} --shots 1 --out out --obs_out /dev/full").Fails(1, "/dev/full");
        Run("(yes 1 | head -50000; echo 2) 2>&- | \"$DEMDEC\" predict --dem m.dem --in_format 01 --out out --gaps_out gaps --threads 1")
            .Fails(1, "line 50001");
        Run("ln -s out link; \"$DEMDEC\" predict --dem m.dem --in out --out link").Fails(2, "same file");
        Run("rm link; \"$DEMDEC\" predict --dem m.dem --out out < out").Fails(2, "same file");
        Assert.Equal(["m.dem", "out"], folder.Names);
        Assert.Equal("old", folder.Read("out"));
    }

    [Fact]
    public void ASignalLeavesNoPartialFile()
    {
        var run = Run($"""
            {Sample} --shots 1e15 --out /dev/null --obs_out out --obs_out_format b8 &
            until compgen -G '.demdec-*' > /dev/null; do sleep 0.01; done
            kill -TERM $!; wait $!
            """);
        Assert.Equal(143, run.Status);
        Assert.Equal(["m.dem"], folder.Names);
    }

    [Fact]
    public void PredictLoadsNoLibraryThatItDoesNotNeed()
    {
        string loaded = Run("""
            mkfifo shots
            "$DEMDEC" predict --dem m.dem --in shots --out /dev/null --threads 1 &
            exec 3> shots
            head -c 300000 /dev/zero | tr '\0' '\1' >&3
            grep -o '[^/]*\.dll' /proc/$!/maps
            exec 3>&-; wait $!
            """).Succeeds();
        Assert.Contains("DemDecoding.dll", loaded);
        Assert.DoesNotMatch(@"Spectre|Python|ScottPlot|Data\.Analysis|DemDecoding\.(Stim|Experiments|Codes)", loaded);
    }

    private Outcome Run(string script) => Demdec.Shell(folder.Root, script);
}

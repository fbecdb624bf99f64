using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class SweepCommandTests : ExperimentTests
{
    [Fact]
    public void ModelsGoFromSweepToThresholdAndFigureWithNoPython()
    {
        // Repetition codes, whose curves meet only at one half. At d=3 and p=0.2, 10.4% of majorities are wrong.
        foreach (int distance in new[] { 3, 5 })
        {
            foreach (double p in new[] { 0.05, 0.1, 0.2 })
            {
                var errors = Enumerable.Range(0, distance).Select(bit =>
                    $"error({p}) {(bit == 0 ? "L0" : $"D{bit - 1}")} {(bit < distance - 1 ? $"D{bit}" : "")}\n");
                Folder.Write($"d={distance},p={p}.dem", string.Concat(errors));
            }
        }

        string output = Shell("""
            export DEMDEC_PYTHON=/none
            "$DEMDEC" sweep --dems *.dem --max_shots 1e4 --seed 1 --plot curves.svg
            "$DEMDEC" plot stats.csv --out curves.png --where d=5
            """).Succeeds();

        Assert.Contains("do not cross inside the data", output);
        Assert.Equal([3, 3, 3, 5, 5, 5], Rows("stats.csv").Select(row => row.Metadata.Number("d")!.Value).Order());
        var row = Rows("stats.csv").Single(row => row.Metadata.ToString() == "d=3 p=0.2");
        Assert.InRange(row.Errors, 940, 1140);
        Assert.Null(Json(Run("threshold --json", Folder["stats.csv"]))["decoders"]![0]!["threshold"]);
        Assert.Equal(["curves.png", "curves.svg"], Folder.Names.Where(name => name.StartsWith('c')));
    }

    [Theory]
    [InlineData("KILL", 137, false)]
    [InlineData("TERM", 143, false)]
    [InlineData("INT", 130, true)]
    public void AKilledSweepResumesToTheCountsOfAnUnbrokenOne(string signal, int status, bool withStim)
    {
        if (withStim)
            Peers.RequireStim();
        string sweep = $"\"$DEMDEC\" sweep --seed 3 --threads 2 "
            + (withStim ? "--distances 3 --p 0.01 --decoders demdec,pymatching" : $"--dems '{Model}'");
        var killed = Shell($"""
            touch broken.csv
            env --default-signal {sweep} --max_shots 1e12 --out broken.csv &
            until grep -q demdec broken.csv; do kill -0 $!; sleep 0.02; done
            cp broken.csv before.csv
            kill -{signal} $!
            wait $!
            """);
        Assert.Equal(status, killed.Status);
        Assert.StartsWith(Folder.Read("before.csv"), Folder.Read("broken.csv"));

        long shots = Rows("broken.csv")[0].Shots + 2500;
        File.AppendAllText(Folder["broken.csv"], "      1024,        3");
        var resumed = Shell($"for file in broken whole; do {sweep} --max_shots {shots} --out $file.csv; done");
        Assert.Contains("torn last line", resumed.Error);
        Assert.Contains("for 2500 shots", resumed.Error);
        Assert.Equal(Counts("whole.csv"), Counts("broken.csv"));
    }

    [Fact]
    public void WhatWouldStopThePlotIsReportedBeforeAnySampling()
    {
        foreach (string place in new[] { "x", "z" })
        {
            Directory.CreateDirectory(Folder[place]);
            Folder.Write($"{place}/d=3,p=0.1.dem", $"error(0.{place[0] - 'w'}) D0 L0");
        }

        string[] sweep = ["--dems", Folder["?/*.dem"], "--max_shots", "10", "--out", Folder["s.csv"]];
        Run("sweep --plot", [Folder["f.png"], .. sweep]).Fails(1, "x/d=3,p=0.1.dem and ", "both described");
        Run("sweep --dems", Model, "--plot", Folder["f.png"], "--out", Folder["s.csv"]).Fails(1, "error rate p");
        Assert.Equal(["x", "z"], Folder.Names);
        Assert.StartsWith("demdec: warning: These statistics cannot be fitted", Run("sweep", sweep).Error);
    }

    [Fact]
    public void ThePlotShowsEarlierPointsToo()
    {
        foreach (string name in new[] { "distance=3,error_rate=0.1.dem", "p=0.1,nkd=[[7,1,7]].dem" })
        {
            File.Copy(Model, Folder[name]);
            Run("sweep --max_shots 2000 --dems", Folder[name], "--out", Folder["s.csv"], "--plot", Folder["f.svg"])
                .Succeeds();
        }

        Assert.All(["d = 3", "d = 7"], label => Assert.Contains(label, Folder.Read("f.svg")));
    }

    [Fact]
    public void EachNumberOfRoundsIsAPoint()
    {
        Peers.RequireStim();
        Run("sweep --distances 3 --p 0.01 --rounds 2,5,3d --metadata a=1,b=x --max_shots 10 --out", Folder["s.csv"])
            .Succeeds();
        Assert.Equal([2, 5, 9], Rows("s.csv").Select(row => row.Metadata.Number("r")).Distinct());
        Assert.Equal("a=1 b=x", Rows("s.csv")[0].Metadata.Terms(key => key is "a" or "b"));
    }

    [Fact]
    public void ATerminalShowsEachPointsShotsAndErrors()
    {
        Assert.SkipUnless(File.Exists("/usr/bin/script"), "This needs the script command for a terminal.");
        File.Copy(Model, Folder["d=3,p=0.01.dem"]);
        Shell("""
            TERM=xterm script -qfc 'stty cols 100 rows 30; echo $$ > pid
                exec "$DEMDEC" sweep --dems *.dem --max_errors 1e9' screen < /dev/null > /dev/null &
            until grep -qs 'about .* left' screen; do sleep 0.1; done
            kill -TERM $(cat pid); wait
            """).Succeeds();
        Assert.Matches(@"shots +demdec errors\s+d=3 p=0.01 +[1-9]\d+ +[1-9]\d*", Folder.Read("screen"));
    }

    [Fact]
    public void TwoProcessesOnOneFileLeaveItWhole()
    {
        var second = Shell($"""
            "$DEMDEC" sweep --dems '{Model}' --max_shots 1e12 --threads 1 2>/dev/null &
            trap 'kill $!; wait' EXIT
            until grep -qs demdec stats.csv; do kill -0 $!; sleep 0.02; done
            "$DEMDEC" merge stats.csv --out meanwhile.csv
            "$DEMDEC" sweep --dems '{Model}'
            """);
        second.Fails(1, "Another sweep is writing stats.csv");
        Assert.InRange(Assert.Single(Rows("meanwhile.csv")).Shots, 1, Assert.Single(Rows("stats.csv")).Shots);
    }

    [Fact]
    public void SettingsAfterADecodersNameMakeRowsOfTheirOwn()
    {
        Run(
            "sweep --max_shots 50 --decoders demdec,demdec-paper:iterations=2:order=0 --dems",
            Model,
            "--out",
            Folder["s.csv"])
            .Succeeds();
        var changed = Rows("s.csv")[1];
        Assert.Equal("demdec-paper:iterations=2:order=0", changed.Decoder);
        Assert.Matches("paper iterations=2 .*order=0", changed.Metadata.Text("settings"));
    }

    [Fact]
    public void NamesAndMetadataAreNeverMarkupOrControlCodes()
    {
        const string Note = "[red]\u001b[2J\"=1+1\",\n$(x)";
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such file names.");
        File.Copy(Model, Folder["[b]\u001b.dem"]);
        var run = Run(
            "sweep --max_shots 9 --dems",
            Folder["[b]\u001b.dem"],
            "--metadata",
            $"note={Note}",
            "--out",
            Folder["s.csv"]);

        Assert.Contains(@"file=[b]\u001B.dem", run.Succeeds());
        Assert.Equal(Note, Assert.Single(Rows("s.csv")).Metadata.Text("note"));
    }

    [Theory]
    [InlineData("sweep", "a distance and an error rate")]
    [InlineData("sweep --distances 3,x --p 0.1", "'x'")]
    [InlineData("sweep --distances 1 --p 0.1", "from 2 to")]
    [InlineData("sweep --distances 3 --p 0,5", "decimal point")]
    [InlineData("sweep --distances 3 --p 0.1 --decoders bposd", "no decoder 'bposd'")]
    [InlineData("sweep --distances 3 --p 0.1 --max_shot 5", "'--max_shot'. Did you mean '--max_shots'?")]
    [InlineData("sweep --dems a.dem --maxerrors=5", "Did you mean '--max_errors'?")]
    [InlineData("sweep --dems a.dem --decoders pymathcing", "Did you mean 'pymatching'?")]
    [InlineData("sweep --distances 3 --p 0.1 --rounds 0", "--rounds")]
    [InlineData("sweep --distances 3 --p 0.1 --plot figure.jpg", ".png, .svg or .pdf")]
    [InlineData("sweep --distances 3 --p 0.1 --partition long", "needs --slurm")]
    [InlineData("sweep --distances 3 --p 0.1 --share 0/4", "from 1 to n")]
    [InlineData("sweep --dems m.dem --rounds 3", "does not go with --dems")]
    [InlineData("sweep --dems m.dem --p 0.1", "takes no distances or error rates")]
    public void AWrongCallIsNamedAndLeavesNothing(string call, string cause)
    {
        Run(call, "--out", Folder["s.csv"]).Fails(2, cause);
        Assert.Empty(Folder.Names);
    }

    [Theory]
    [InlineData("demdec:iterations=0", "': iterations must be at least 1, not 0")]
    [InlineData("demdec:order=1:order=2", "order is given twice")]
    [InlineData("demdec:window=2:commit=3", "commit must be from 1 to 2")]
    [InlineData("demdec:min_gap=nan", "min_gap must be at least 0")]
    [InlineData("demdec:colour=blue", "colour=blue")]
    [InlineData("demdec:window=4:min_gap=1", "Windows find no gaps")]
    [InlineData("demdec:mingap=1", "Did you mean 'min_gap'?")]
    [InlineData("pymatching:order=1", "takes no settings")]
    public void AWrongSettingIsNamed(string decoder, string cause) =>
        Run($"compare --decoders {decoder} --dem", Model).Fails(2, cause);

    [Fact]
    public void MergeAddsUpFilesAndNeverWritesWhereItReads()
    {
        foreach (int seed in new[] { 1, 2 })
        {
            Run($"sweep --max_shots {1000 * seed} --seed {seed} --dems", Model, "--out", Folder[$"{seed}.csv"])
                .Succeeds();
        }

        Run("merge", Folder["1.csv"], "--out", Folder["1.csv"]).Fails(2, "same file");
        Run("merge", Folder.Root, "--out", Folder["all.csv"]).Fails(2, "counted twice");
        Run("merge", Folder["1.csv"], Folder["2.csv"], "--out", Folder["all.csv"]).Succeeds();

        Assert.Equal([(3000, Counts("1.csv")[0].Errors + Counts("2.csv")[0].Errors)], Counts("all.csv"));
        Run("threshold", Folder.Root).Fails(1, "both hold shots of seed=1");
    }

    [Fact]
    public void SinterReadsOurFileAndWeReadItsOwn()
    {
        Peers.RequireStim();
        Shell("""
            sinter() { MPLBACKEND=Agg "$DEMDEC_PYTHON" -c 'from sinter._command._main import main; main()' "$@"; }
            "$DEMDEC" sweep --distances 3 --p 0.01,0.02 --max_shots 2000 --seed 1 \
                --metadata 'note=é, "x"' --out ours.csv
            "$DEMDEC" generate --distance 3 --p 0.01 --shots 0 --out .
            mv circuit.stim d=3,p=0.01.stim
            sinter collect --circuits d=3,p=0.01.stim --metadata_func auto --decoders pymatching --processes 1 \
                --max_shots 1000 --max_errors 1000 --count_detection_events --save_resume_filepath theirs.csv --quiet
            "$DEMDEC" sweep --circuits d=3,p=0.01.stim --decoders demdec --max_shots 500 --out theirs.csv
            "$DEMDEC" merge ours.csv theirs.csv --out merged.csv
            sinter combine ours.csv theirs.csv > combined.csv
            sinter plot --in merged.csv --x_func m.p --group_func decoder --out sinter.png
            """).Succeeds();

        Assert.Equal(8, Rows("merged.csv").Count);
        Assert.Equal(Summary("combined.csv"), Summary("merged.csv"));
        Assert.Contains("sinter.png", Folder.Names);

        IEnumerable<string> Summary(string name) => Rows(name)
            .Select(row => $"{row.StrongId} {row.Shots} {row.Errors} {row.Metadata} {string.Concat(row.CustomCounts)}")
            .Order();
    }
}

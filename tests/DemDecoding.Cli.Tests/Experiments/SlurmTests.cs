using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class SlurmTests : ExperimentTests
{
    /// <summary>Text that a shell, sbatch or Slurm's file patterns would each make something of.</summary>
    private const string Awkward = "it's \"$HOME\" `touch x` 100%a #1";

    [Fact]
    public void TheScriptRunsItsShareAndKeepsTextAsText()
    {
        File.Copy(Model, Folder[$"{Awkward}.dem"]);
        Folder.Write("awkward", Awkward);
        Shell("""
            text=$(cat awkward)
            "$DEMDEC" sweep --dems "$text.dem" --metadata "note=$text" --max_shots 1001 --threads 2 --out "$text" \
                --slurm 2 --partition long --time 1:00:00 --sbatch=--mem=1G \
                --sbatch '--comment=a "b"' --dry_run > job.sh
            test ! -e "$text"
            for task in 1 2; do (cd /; SLURM_ARRAY_TASK_ID=$task sh "$OLDPWD/job.sh"); done
            """).Succeeds();

        string[] directives =
        [
            "--array=1-2", "--cpus-per-task=2", "--partition=long", "--time=1:00:00", "--mem=1G",
            "\"--comment=a \\\"b\\\"\"",
        ];
        Assert.All(directives, directive => Assert.Contains($"\n#SBATCH {directive}\n", Folder.Read("job.sh")));
        var row = Assert.Single(Rows(Awkward));
        Assert.Equal((1001, Awkward), (row.Shots, row.Metadata.Text("note")));
        Assert.DoesNotContain("x", Folder.Names);
        Run("sweep --slurm 3 --dry_run --dems", Model, "--out", Folder[Awkward]).Fails(1, "another number of parts");
    }

    [Theory]
    [InlineData("-A proj", "-A|proj")]
    [InlineData("--account proj -q debug --mem=4G", "--account|proj|-q|debug|--mem=4G")]
    [InlineData("--comment 'a -b c' --nice -5", "--comment|a -b c|--nice|-5")]
    [InlineData("--comment=a b", "--comment=a b")]
    public void AnOptionReachesSbatchAsTheWordsThatWereMeant(string option, string words)
    {
        Folder.Write("option", option);
        Folder.Write("sbatch", "#!/bin/sh\nIFS='|'; echo \"$*\"");
        var run = Shell($"""
            chmod +x sbatch
            PATH=$PWD:$PATH "$DEMDEC" sweep --dems '{Model}' --out o --slurm 2 --sbatch="$(cat option)"
            """);
        Assert.Equal($"--array=1-2|{words}\n", run.Succeeds());
    }

    [Fact]
    public void WhatCannotBeSubmittedIsNamed()
    {
        Run("sweep --slurm 2 --dems", Model).Fails(2, "needs a folder");
        Run("sweep --slurm 2 --dry_run --out o --dems", Model, "--time", "1\n2").Fails(2, "one line");
        Shell($"PATH=/none \"$DEMDEC\" sweep --slurm 2 --out o --dems '{Model}'")
            .Fails(1, "Cannot run sbatch", "--dry_run");
    }

    [Fact]
    public void OnARealSlurmOurFlagsPrevailOverTheEnvironment()
    {
        RequireSlurm();
        Folder.Write("session.sh", $$"""
            export SBATCH_TIMELIMIT=9 SBATCH_PARTITION=absent SBATCH_ARRAY_INX=5-9
            "$DEMDEC" sweep --dems '{{Model}}' --out run --slurm 2 --partition main --time 3 \
                --sbatch='--hold -J named' >&2
            squeue --noheader --format '%P %l %K %j'
            """);
        Assert.Equal(
            "main 3:00 1-2 named\n", Shell($"'{Repository.Root}/tools/with-slurm' bash session.sh").Succeeds());
    }

    [Fact]
    public void ADryRunSaysHowToPrevailOverTheEnvironment() => Assert.Contains(
        "sbatch --array=1-2 --time=3 SCRIPT",
        Shell($"SBATCH_TIMELIMIT=9 \"$DEMDEC\" sweep --dems '{Model}' --out o --slurm 2 --time 3 --dry_run").Error);

    /// <summary>Never change that folder: it is what a job array of the first version left.</summary>
    [Fact]
    public void AFolderOfTheFirstVersionIsKeptAndGetsNewRows()
    {
        string stored = Path.Join(Repository.Root, "tests", "DemDecoding.Cli.Tests", "Experiments", "slurm-0.1.0");
        var resumed = Shell($"""
            cp -r '{stored}'/* .
            for task in 1 2; do "$DEMDEC" sweep --dems *.dem --max_shots 4000 --seed 1 --out run --share $task/2; done
            """);

        resumed.Succeeds();
        Assert.Contains("made with version 0.1.0", resumed.Error);
        Assert.StartsWith(File.ReadAllText($"{stored}/run/task-1-of-2.csv"), Folder.Read("run/task-1-of-2.csv"));
        Assert.Equal(
            [(3001, true), (4000, false)], Rows("run").Select(row => (row.Shots, row.Metadata.Version == "0.1.0")));
        Assert.Equal(2, Json(Run("threshold --json", Folder["run"]))["decoders"]!.AsArray().Count);
    }

    [Fact]
    public void OnARealSlurmACancelledTaskResumesAndNoShotCountsTwice()
    {
        RequireSlurm();
        Folder.Write("awkward", Awkward);
        Folder.Write("session.sh", $$"""
            set -euo pipefail
            out=$(cat awkward)
            sweep() {
                "$DEMDEC" sweep --dems '{{Repository.Fixture("surface-d5", "model.dem")}}' --decoders demdec-paper \
                    --max_shots 60001 --seed 4 "$@"
            }
            drain() { while [ -n "$(squeue --noheader)" ]; do sleep 0.2; done; }

            job=$(sweep --out "$out" --slurm 4 --partition main --time 5 --sbatch=--parsable)
            until grep -qs demdec "$out/task-2-of-4.csv"; do [ -n "$(squeue --noheader)" ]; sleep 0.05; done
            scancel "${job}_2"
            drain
            "$DEMDEC" merge "$out" --out cancelled.csv
            sweep --out "$out" --slurm 4
            sweep --out unbroken --share 2/4
            drain
            """);
        Shell($"'{Repository.Root}/tools/with-slurm' bash session.sh").Succeeds();

        Assert.InRange(Counts("cancelled.csv")[0].Shots, 45_002, 60_000);
        Assert.Contains("demdec: Interrupted.", Folder.Read($"{Awkward}/task-2.log"));
        Assert.Equal(Counts("unbroken"), Counts($"{Awkward}/task-2-of-4.csv"));
        var total = Assert.Single(Rows(Awkward));
        Assert.Equal(60_001, total.Shots);
        Assert.Equal([15_001, 15_000, 15_000, 15_000], total.CustomCounts.Values);
    }

    private static void RequireSlurm() => Assert.SkipUnless(
        Environment.IsPrivilegedProcess && File.Exists("/usr/sbin/slurmctld"),
        "Needs root and Slurm's packages: see tools/with-slurm.");
}

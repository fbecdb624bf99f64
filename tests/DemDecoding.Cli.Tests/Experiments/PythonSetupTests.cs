using DemDecoding.Stim.Embedding;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class PythonSetupTests : ExperimentTests
{
    /// <summary>Leaves the command no Python but those that a test puts in its way.</summary>
    private const string Bare =
        "env -u DEMDEC_PYTHON -u VIRTUAL_ENV -u CONDA_PREFIX -u PYTHONPATH XDG_DATA_HOME=$PWD PATH=/none";

    [Fact]
    public void WithNoPythonDoctorReportsTheMachineAndTheCure()
    {
        var doctor = Shell($"{Bare} \"$DEMDEC\" doctor");
        Assert.Equal(1, doctor.Status);
        Assert.Matches(@"cores +\d+\nvector width +\d+ bits", doctor.Output);
        Assert.Contains("No Python was found", doctor.Error);
        Shell("\"$DEMDEC\" compare --distance 3 --p 0.01 --python /bin/true")
            .Fails(1, "--python names '/bin/true'", "demdec setup");
    }

    [Fact]
    public void AnActiveEnvironmentIsUsedOnlyIfItHasStim()
    {
        string python = Peers.RequireStim();
        Shell("\"$DEMDEC_PYTHON\" -m venv --without-pip empty").Succeeds();
        Shell($"{Bare} VIRTUAL_ENV=$PWD/empty \"$DEMDEC\" generate --distance 3 --p 0.01 --out o")
            .Fails(1, "the active virtual environment", "No module named 'stim'", "pip install stim==");

        string home = Path.GetDirectoryName(Path.GetDirectoryName(python))!;
        string report = Shell($"{Bare} VIRTUAL_ENV=$PWD/empty CONDA_PREFIX='{home}' \"$DEMDEC\" doctor").Succeeds();
        Assert.Matches(@"(?s)from the active conda environment.*\nstim +1\..*\npymatching +2\.", report);
    }

    [Fact]
    public void SetupHonoursPipsSettingsAndSaysHowToWorkOffline()
    {
        Peers.RequireStim();
        var setup = Shell("mkdir wheels; PIP_NO_INDEX=1 PIP_FIND_LINKS=$PWD/wheels \"$DEMDEC\" setup --dir made");
        Assert.Equal(1, setup.Status);
        Assert.Contains($"Looking in links: {Folder["wheels"]}", setup.Error);
        Assert.Contains("pip download", setup.Error);
        Assert.Equal(
            File.ReadAllText(Path.Join(Repository.Root, "python", "requirements.txt")),
            Folder.Read("made/demdec-requirements.txt"));
    }

    [Theory]
    [InlineData("3.12.1", "NewConnectionError\nNo matching distribution", "network")]
    [InlineData("3.14.0", "ERROR: Failed building wheel for pymatching", "no wheel for Python 3.14")]
    [InlineData("3.13.2", "ERROR: Failed building wheel for stim", "C++ compiler")]
    [InlineData("3.12.1", "OSError: [Errno 28] No space left on device", "disk is full")]
    [InlineData("3.12.1", "OSError: [Errno 13] Permission denied", "Its own message")]
    public void PipsFailureGetsTheAdviceThatFitsIt(string version, string log, string advice) => Assert.Contains(
        advice, EnvironmentSetup.Advice(log, new Interpreter("python", Version.Parse(version), "", false, false), "r"));

    [Fact]
    public void APathNeedNotBeAsciiInAnyLocale()
    {
        Peers.RequireStim();
        Assert.Contains("Müller", Doctor("Müller", "", "LANG=C LC_ALL=C"));
    }

    [Fact]
    public void AnEnvironmentsNewerCppLibraryReplacesTheSystems()
    {
        Peers.RequireStim();
        string report = Doctor("conda", $"""
            cp '{CppRuntime.Loaded}' conda/lib/libstdc++.so.6.0.99
            ln -s libstdc++.so.6.0.99 conda/lib/libstdc++.so.6
            """, "env -u LD_PRELOAD");
        Assert.Contains($"C++ library   {Folder["conda/lib/libstdc++.so.6.0.99"]}\n", report);
        Assert.Single(report.Split('\n'), line => line.StartsWith("cores", StringComparison.Ordinal));
    }

    [Fact]
    public void SetupLeavesAFolderOfOtherFilesAlone()
    {
        Folder.Write("thesis.tex", "");
        Run("setup --dir", Folder.Root).Fails(1, "holds other files");
        Assert.Equal(["thesis.tex"], Folder.Names);
    }

    [Theory]
    [InlineData("3.12.1", null, "apt install libpython3.12")]
    [InlineData("3.10.13", "libpython.so", "from 3.11 to")]
    [InlineData("3.6.9", "libpython.so", "demdec setup --python")]
    public void APythonThatCannotBeEmbeddedComesWithItsCure(string version, string? library, string cure) =>
        Assert.Contains(cure, new Interpreter("python", Version.Parse(version), library, false, true).Obstacle);

    /// <summary>The report on a new environment that borrows the packages of the tests' own.</summary>
    private string Doctor(string folder, string preparation, string variables) => Shell($$"""
        "$DEMDEC_PYTHON" -m venv --without-pip {{folder}}
        "$DEMDEC_PYTHON" -c 'import sys; print(*sys.path[1:], sep="\n")' \
            > "$(echo {{folder}}/lib/python*)/site-packages/borrowed.pth"
        {{preparation}}
        {{variables}} "$DEMDEC" doctor --python {{folder}}
        """).Succeeds();
}

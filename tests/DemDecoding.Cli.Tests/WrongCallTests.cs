using System.CommandLine.Parsing;

namespace DemDecoding.Cli.Tests;

public sealed class WrongCallTests
{
    [Theory]
    [InlineData("predikt --dem m", "Unrecognized command 'predikt'. Did you mean 'predict'?")]
    [InlineData("predict", "either --dem or --circuit")]
    [InlineData("info --dem m --circuit c", "either --dem or --circuit")]
    [InlineData("predict --demm m", "'--demm'. Did you mean '--dem'? See 'demdec predict --help'")]
    [InlineData("predict --dem m --in_format b9", "01, b8, r8, ptb64, hits, dets")]
    [InlineData("predict --dem m --preset best", "fast, accurate, paper")]
    [InlineData("predict --dem m --threads -1", "--threads must be a whole number")]
    [InlineData("predict --dem m --iterations 1.5", "--iterations must be a whole number")]
    [InlineData("predict --dem m --alpha 1,5", "--alpha must be a number")]
    [InlineData("predict --dem m --theta nan", "--theta must be from 0.5 to 1")]
    [InlineData("predict --dem m --out", "--out")]
    [InlineData("predict --dem m --out --allow_unexplained", "--out")]
    [InlineData("predict --dem m --in a --in b", "--in")]
    [InlineData("predict --dem m --in a --out ./a", "--in and --out name the same file")]
    [InlineData("predict --dem m --out a --stats_out a", "same file")]
    [InlineData("sample --dem m --shots 1 --obs_out m", "same file")]
    [InlineData("count_mistakes --dem m", "no true observables")]
    public void AWrongCallExitsWith2BeforeAnyFileIsRead(string call, string words) =>
        Demdec.Run(call.Split(' ')).Fails(2, words);

    [Fact]
    public void AFilesNameStaysText()
    {
        Demdec.Run("info", "--dem", "@[red]\u001B[2J.dem").Fails(1, @"@[red]\u001B[2J.dem", "no such file");
        Demdec.Run("info", "--dem", ".").Fails(1, "folder");
    }

    [Fact]
    public void HelpTakesTheNameOfASubcommand()
    {
        Assert.Equal(Demdec.Run("sweep", "--help").Succeeds(), Demdec.Run("help", "sweep").Succeeds());
        Demdec.Run("help", "swep").Fails(2, "Did you mean 'sweep'?");
    }

    [Fact]
    public void EveryHelpStartsWithAnExampleThatParses() => Assert.All(Subcommands.All, entry =>
    {
        string example = Demdec.Run("help", entry.Name).Succeeds().Split("\n\n")[1];
        Assert.StartsWith($"Example:\n  demdec {entry.Name} ", example);
        var parsed = entry.Create().Parse(example.Split(' ')[4..]);
        Assert.Empty(parsed.Errors);
        Assert.DoesNotContain(parsed.Tokens, token => token is { Type: TokenType.Argument, Value: ['-', ..] });
    });

    [Fact]
    public void LongHelpIsGroupedByTopic() => Assert.Matches(
        @"(?s)\nSampling:\n  --max_shots.*\nClusters:\n  --slurm", Demdec.Run("sweep", "-h").Succeeds());

    [Fact]
    public void TheHelpListsEverySubcommandUnderItsOwnName()
    {
        string help = Demdec.Run().Succeeds();
        Assert.All(Subcommands.All, entry => Assert.Equal(entry.Name, entry.Create().Name));
        Assert.All(Subcommands.All, entry => Assert.Contains($"  {entry.Name} ", help));
    }

    [Fact]
    public void TheHelpFitsOnAScreen() => Assert.InRange(Demdec.Run("--help").Succeeds().Count('\n'), 1, 40);
}

using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>The flags that choose a code: a family's member, a bicycle code by its polynomials, or files.</summary>
internal sealed class CodeFlags
{
    private const string Custom = "custom", Bicycle = "bb";

    private readonly FileOption checks =
        FileOption.Input("--checks", "For --code custom: a Pauli string for each check.");
    private readonly FileOption hx = FileOption.Input(
        "--hx", "For --code custom: the X checks, as rows of 0 and 1, Matrix Market, alist, .npy or .npz.");
    private readonly FileOption hz =
        FileOption.Input("--hz", "For --code custom: the Z checks, likewise.");
    private readonly Option<string> xOrder =
        Flags.Number("--x_order", "For your own --code bb: the order l of the shift x.");
    private readonly Option<string> yOrder =
        Flags.Number("--y_order", "For your own --code bb: the order m of the shift y.");
    private readonly Option<string> a = Polynomial("--poly_a", "For your own --code bb: A, such as x^3+y+y^2.");
    private readonly Option<string> b = Polynomial("--poly_b", "For your own --code bb: B, such as y^3+x+x^2.");

    public Option<string> Family { get; } = Flags.Choice(
        "--code",
        "A family of stabilizer codes, or your own code.",
        [.. CodeFamily.All.Select(family => family.Name), Custom]);

    /// <summary>Every flag but <see cref="Family"/>.</summary>
    public Option<string>[] Details => [checks, hx, hz, xOrder, yOrder, a, b];

    public string Name(ParseResult arguments) => arguments.GetValue(Family)
        ?? (IsOwn(arguments) ? Custom : throw new UsageException("Choose a code: --code, --checks, or --hx and --hz."));

    public CodeFamily? ChosenFamily(ParseResult arguments) =>
        Name(arguments) == Custom ? null : CodeFamily.Named(Name(arguments));

    /// <summary>The chosen codes. For a user's own code, a distance is not a choice but a statement.</summary>
    public List<StabilizerCode> Load(
        ParseResult arguments, IReadOnlyList<int> distances, IReadOnlyList<int> sizes, Action<string> warn)
    {
        string name = Name(arguments);
        if (name == Custom || IsOwn(arguments))
        {
            if (sizes.Count > 0 || distances.Count > 1)
                throw new UsageException("Your own code takes no size, and at most one distance: the one that it has.");
            var own = LoadOwn(arguments, name, distances.Count > 0 ? distances[0] : null);
            foreach (string warning in own.Warnings)
                warn(warning);
            return [own];
        }

        var family = CodeFamily.Named(name);
        if (distances.Count + sizes.Count == 0)
            return [family.OnlyMember ?? throw new UsageException($"Give a distance or size. {family.Sizes}")];
        try
        {
            var codes = distances.Select(family.WithDistance).Concat(sizes.Select(family.WithQubits));
            return [.. codes.DistinctBy(code => code.QubitCount)];
        }
        catch (InvalidInputException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private static Option<string> Polynomial(string name, string description) =>
        new(name) { Description = description, HelpName = "polynomial" };

    private bool IsOwn(ParseResult arguments) => Details.Any(flag => arguments.GetValue(flag) is not null);

    private StabilizerCode LoadOwn(ParseResult arguments, string name, int? distance)
    {
        bool Given(params Option<string>[] flags) =>
            Details.Where(flag => arguments.GetValue(flag) is not null).SequenceEqual(flags);
        string Text(Option<string> flag) => arguments.GetRequiredValue(flag);
        int Order(Option<string> flag) => arguments.GetNumber(flag, 1, StabilizerCode.MaxQubits).GetValueOrDefault();
        return name switch
        {
            Custom when Given(checks) => StabilizerCode.Load(Text(checks), distance),
            Custom when Given(hx, hz) => StabilizerCode.LoadCss(Text(hx), Text(hz), distance),
            Bicycle when Given(xOrder, yOrder, a, b) =>
                CodeFamily.BivariateBicycle(Order(xOrder), Order(yOrder), Text(a), Text(b), distance),
            _ => throw new UsageException("Give your own code as --code custom with either --checks or --hx and --hz, "
                + "or as --code bb with all of --x_order, --y_order, --poly_a and --poly_b."),
        };
    }
}

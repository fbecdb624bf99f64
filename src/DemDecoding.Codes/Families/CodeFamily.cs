using DemDecoding.Codes.Families;

namespace DemDecoding.Codes;

/// <summary>One of the paper's families of codes: <c>CodeFamily.Named("surface").WithDistance(5)</c>.</summary>
public sealed class CodeFamily
{
    private readonly Member[] members;
    private readonly double alpha;

    private CodeFamily(string name, IEnumerable<Member> members, double alpha = 1) =>
        (Name, this.members, this.alpha) =
            (name, [.. members.TakeWhile(member => member.Qubits <= StabilizerCode.MaxQubits)], alpha);

    /// <summary>Every family.</summary>
    public static IReadOnlyList<CodeFamily> All { get; } =
    [
        new("surface", Series(2, 1, d => d * d, TopologicalCodes.Surface)),
        new("toric", Series(2, 2, d => d * d, TopologicalCodes.Toric)),
        new("color666", Series(3, 2, d => (3 * d * d + 1) / 4, TopologicalCodes.Color666)),
        new("color488", Series(3, 2, d => (d * d - 1) / 2 + d, TopologicalCodes.Color488)),
        new("xzzx", Series(3, 2, d => (d * d + 1) / 2, TopologicalCodes.TwistedXzzx)),
        new("bb",
        [
            Bicycle(6, 6, "x^3 + y + y^2", "y^3 + x + x^2", distance: 6),
            Bicycle(15, 3, "x^9 + y + y^2", "1 + x^2 + x^7", distance: 10),
            Bicycle(9, 6, "x^3 + y + y^2", "y^3 + x + x^2", distance: 10),
            Bicycle(12, 6, "x^3 + y + y^2", "y^3 + x + x^2", distance: 12),
            Bicycle(12, 12, "x^3 + y^2 + y^7", "y^3 + x + x^2", distance: 18),
        ], alpha: 1.6),
        new("lcs", Series(3, 2, d => d * (d * d + 1) / 2, ProductCodes.LiftConnectedSurface).Take(4), alpha: 1.6),
        new("ghp", [new Member(882, null, ProductCodes.GeneralizedHypergraphProduct)]),
    ];

    /// <summary>The name that <see cref="Named"/> and <c>--code</c> take.</summary>
    public string Name { get; }

    /// <summary>The family's code, if it has just one.</summary>
    internal StabilizerCode? OnlyMember => members is [var only] ? only.Build() : null;

    /// <summary>A sentence that lists the sizes.</summary>
    internal string Sizes => members[0].Distance is null
        ? $"It has n = {List(member => member.Qubits)}, whose distance is not known."
        : $"It has distances {List(member => member.Distance)}, with n = {List(member => member.Qubits)}.";

    /// <summary>The family called surface, toric, color666, color488, xzzx, bb, lcs or ghp.</summary>
    public static CodeFamily Named(string name) =>
        All.FirstOrDefault(family => family.Name == name) ?? throw new InvalidInputException(
            $"There is no code family '{name}'. Use {string.Join(", ", All.Select(family => family.Name))}.");

    /// <summary>The bivariate bicycle code with Hx = [A B] and Hz = [B' A'].</summary>
    /// <param name="xOrder">The order of the cyclic shift x (l in the literature).</param>
    /// <param name="yOrder">The order of the cyclic shift y (m in the literature).</param>
    /// <param name="a">A polynomial such as <c>x^3 + y + x*y^2</c>.</param>
    /// <param name="b">The second polynomial.</param>
    /// <param name="distance">The distance, if known.</param>
    public static StabilizerCode BivariateBicycle(int xOrder, int yOrder, string a, string b, int? distance = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        if (xOrder < 1 || yOrder < 1 || (long)xOrder * yOrder > StabilizerCode.MaxQubits / 2)
        {
            throw new InvalidInputException("The orders of x and y must be at least 1, with a product of at most "
                + $"{StabilizerCode.MaxQubits / 2}, not {xOrder} and {yOrder}.");
        }

        return ProductCodes.Bicycle(
            xOrder, yOrder, Polynomial.Parse(a), Polynomial.Parse(b), distance, isPublished: false);
    }

    /// <summary>The one member with this distance.</summary>
    public StabilizerCode WithDistance(int distance) =>
        Array.FindAll(members, member => member.Distance == distance) switch
        {
            [var only] => only.Build(),
            [] => throw new InvalidInputException($"The {Name} family has no code of distance {distance}. {Sizes}"),
            var several => throw new InvalidInputException($"The {Name} family has {several.Length} codes of distance "
                + $"{distance}. Choose by size: n = {string.Join(" or ", several.Select(member => member.Qubits))}."),
        };

    /// <summary>The member with this many physical qubits.</summary>
    public StabilizerCode WithQubits(int qubitCount) =>
        Array.Find(members, member => member.Qubits == qubitCount)?.Build()
        ?? throw new InvalidInputException($"The {Name} family has no code of {qubitCount} qubits. {Sizes}");

    /// <summary>A decoder's settings with the alpha that the paper's authors use for this family.</summary>
    public CodeDecoderOptions Tune(CodeDecoderOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return options.IsAdaptive ? options : options with { Alpha = alpha };
    }

    private static IEnumerable<Member> Series(
        int first, int step, Func<int, int> qubits, Func<int, StabilizerCode> build) =>
        Enumerable.InfiniteSequence(first, step).Select(d => new Member(qubits(d), d, () => build(d)));

    private static Member Bicycle(int xOrder, int yOrder, string a, string b, int distance) => new(
        2 * xOrder * yOrder,
        distance,
        () => ProductCodes.Bicycle(xOrder, yOrder, Polynomial.Parse(a), Polynomial.Parse(b), distance));

    private string List(Func<Member, int?> size) => members.Length <= 5
        ? string.Join(", ", members.Select(size))
        : $"{string.Join(", ", members.Take(4).Select(size))}, ..., {size(members[^1])}";

    private sealed record Member(int Qubits, int? Distance, Func<StabilizerCode> Build);
}

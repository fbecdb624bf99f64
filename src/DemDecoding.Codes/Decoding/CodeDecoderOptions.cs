using System.Globalization;
using static DemDecoding.Arguments;

namespace DemDecoding.Codes;

/// <summary>
/// A code decoder's settings. Start from a decoder: <c>CodeDecoderOptions.Adosd4 with { Alpha = 1.6 }</c>.
/// </summary>
public sealed record CodeDecoderOptions
{
    private const string OsdPrefix = "osd4-";

    private CodeDecoderOptions(string name) => Name = name;

    /// <summary>Quaternary belief propagation with memory, alone.</summary>
    public static CodeDecoderOptions Mbp4 { get; } = new("mbp4");

    /// <summary>
    /// MBP4 on the serial schedule, tried with <see cref="Alpha"/> falling by 0.01 to 0.5 until it converges.
    /// </summary>
    public static CodeDecoderOptions Ambp4 { get; } = new("ambp4") { IsAdaptive = true, Alpha = 1.6, Serial = true };

    /// <summary>MBP4, then reliable subset reduction, the degeneracy test and OSD of adaptive order.</summary>
    public static CodeDecoderOptions Adosd4 { get; } = new("adosd4") { Reduces = true, WholeOrder = 2 };

    /// <summary>The name of the decoder that these settings started from.</summary>
    public string Name { get; }

    /// <summary>The most iterations of belief propagation (T in the paper); from 1 to a million.</summary>
    public int Iterations
    {
        get;
        init => field = Checked(value, value is >= 1 and <= 1_000_000, nameof(Iterations), "from 1 to 1000000");
    } = 100;

    /// <summary>Check messages are divided by this before they enter a posterior; from 0.25 to 16.</summary>
    public double Alpha
    {
        get;
        init => field = Checked(value, value is >= 0.25 and <= 16, nameof(Alpha), "from 0.25 to 16");
    } = 1;

    /// <summary>ADOSD4 fixes a bit only when its likelier value is at least this probable; from 0.5 to 1.</summary>
    public double Theta
    {
        get;
        init => field = Checked(value, value is >= 0.5 and <= 1, nameof(Theta), "from 0.5 to 1");
    } = 0.999995;

    /// <summary>
    /// Whether qubits are updated one by one, in a new random order each iteration, or all in parallel.
    /// </summary>
    public bool Serial
    {
        get;
        init => field = Checked(value, value || !IsAdaptive, nameof(Serial), "true for ambp4");
    }

    /// <summary>The order in which columns enter the elimination.</summary>
    public ReliabilityOrder Reliability
    {
        get;
        init => field = Checked(value, Enum.IsDefined(value), nameof(Reliability), "RunLength, Entropy or Max");
    }

    /// <summary>
    /// The most candidates that ADOSD4 tries on a reduced system. Null allows as many as OSD4-2 tries.
    /// </summary>
    public long? Budget
    {
        get;
        init => field = Checked(value, value is null or >= 1, nameof(Budget), "at least 1");
    }

    /// <summary>
    /// The delta of approximate degenerate decoding. A candidate is ranked by its own probability plus those of its
    /// products with the stabilizers of at most this weight that are a check, or a product of two.
    /// </summary>
    public int Delta
    {
        get;
        init => field = Checked(value, value >= 0, nameof(Delta), "at least 0");
    }

    internal bool IsAdaptive { get; private init; }

    internal bool Reduces { get; private init; }

    /// <summary>
    /// The order of the search on the whole problem, or null where nothing follows belief propagation.
    /// </summary>
    internal int? WholeOrder { get; private init; }

    /// <summary>MBP4, then ordered-statistics decoding of the whole problem.</summary>
    public static CodeDecoderOptions Osd4(int order) =>
        new(OsdPrefix + Checked(order, order >= 0, "The order", "at least 0")) { WholeOrder = order };

    /// <summary>The decoder called mbp4, ambp4, adosd4, or osd4-0, osd4-2 and so on.</summary>
    public static CodeDecoderOptions FromName(string name) => name switch
    {
        "mbp4" => Mbp4,
        "ambp4" => Ambp4,
        "adosd4" => Adosd4,
        not null when name.StartsWith(OsdPrefix, StringComparison.Ordinal)
            && int.TryParse(name.AsSpan(OsdPrefix.Length), NumberStyles.None, null, out int order) => Osd4(order),
        _ => throw new ArgumentException(
            $"There is no code decoder '{name}'. Use mbp4, ambp4, adosd4, osd4-0 or osd4-2."),
    };

    /// <summary>Every setting that can change this decoder's answers, the same in any culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Name} iterations={Iterations} alpha={Alpha} serial={Serial}")
        + (WholeOrder is null ? "" : $" reliability={Reliability} delta={Delta}")
        + (Reduces ? FormattableString.Invariant($" theta={Theta} budget={Budget}") : "");
}

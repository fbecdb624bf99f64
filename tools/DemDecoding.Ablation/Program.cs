using System.Globalization;
using System.Reflection;
using DemDecoding.Contracts;

namespace DemDecoding.Ablation;

internal static class Program
{
    private const string Usage = """
        Usage: DemDecoding.Ablation MODEL PRESET SHOTS SEED [NAME[=VALUE] ...]
        Sets each tuned constant to its neutral value in turn, or only those named, and prints the effect.
        Accuracy is judged on the close calls among SHOTS sampled shots, and time on a tenth of those shots.
        """;

    private static int Main(string[] args)
    {
        if (args.Length < 4 || !int.TryParse(args[2], out int shots) || shots < 10
            || !ulong.TryParse(args[3], out ulong seed))
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        try
        {
            var preset = DecoderOptions.FromPreset(args[1]);
            var names = args.Length > 4 ? args[4..] : typeof(Tuning).GetProperties(Own).Select(each => each.Name);
            var variants = names.Select(name => Vary(preset, name)).ToArray();
            var bench = new Bench(DetectorErrorModel.Load(args[0]), preset, shots, seed);
            Console.WriteLine("| constant | mistakes due | loss of the gaps | time |\n|---|--:|--:|--:|");
            foreach (var (label, options) in variants.Prepend(($"as it is, on {bench.CloseCalls} close calls", preset)))
            {
                var (due, loss, time) = bench.Measure(options);
                Console.WriteLine(FormattableString.Invariant($"| {label} | {due:F1} | {loss:F1} | {time:F2} |"));
            }

            return 0;
        }
        catch (Exception error)
            when (error is InvalidInputException or IOException or ArgumentException or FormatException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    private static BindingFlags Own => BindingFlags.Public | BindingFlags.Instance;

    private static (string Label, DecoderOptions Options) Vary(DecoderOptions preset, string setting)
    {
        string[] words = setting.Split('=');
        var constant = typeof(Tuning).GetProperty(words[0], Own)
            ?? throw new ArgumentException($"Tuning has no constant '{words[0]}'.");
        object value = words is [_, var given] ? given : constant.GetCustomAttribute<NeutralAttribute>()!.Value;
        var tuning = preset.Tuning with { };
        constant.SetValue(tuning, Convert.ChangeType(value, constant.PropertyType, CultureInfo.InvariantCulture));
        string label = FormattableString.Invariant($"{constant.Name} = {constant.GetValue(tuning)}");
        return (label, preset with { Tuning = tuning });
    }
}

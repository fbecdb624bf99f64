namespace DemDecoding.Audit;

internal static class Program
{
    private const string Usage = """
        Usage: DemDecoding.Audit MODEL PRESET TRIALS SEED [FAULTS]
        Counts a decoder's mistakes, and those that a lighter correction would have avoided.
        Errors are sampled from the model. With FAULTS, each is that many faults on or beside a light logical operator.
        """;

    private static int Main(string[] args)
    {
        int faults = 0;
        if (args.Length is not (4 or 5) || !int.TryParse(args[2], out int trials)
            || !int.TryParse(args[3], out int seed)
            || args.Length == 5 && !int.TryParse(args[4], out faults))
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        try
        {
            var auditor = new Auditor(DetectorErrorModel.Load(args[0]), DecoderOptions.FromPreset(args[1]));
            var errors = new ErrorSource(auditor.Model, new Random(seed));
            var (mistakes, avoidable) =
                auditor.Run(trials, faults > 0 ? () => errors.NearLogical(faults) : errors.Sample);
            foreach (int[] error in avoidable)
                Console.Error.WriteLine($"Avoidable: mechanisms {string.Join(' ', error)}");
            Console.WriteLine($"{mistakes} mistakes in {trials} trials, {avoidable.Count} avoidable");
            return 0;
        }
        catch (Exception error) when (error is InvalidInputException or IOException or ArgumentException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }
}

namespace DemDecoding.Fuzz;

/// <summary>
/// Fuzzes one parser. Inputs that it accepts are mutated further, so the run drifts far from the samples.
/// </summary>
internal sealed class Campaign(Target target, int seed)
{
    private const int PoolSize = 256, LongestKept = 600;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Random random = new(seed);
    private readonly HashSet<string> faults = [];
    private volatile byte[] current = [];
    private byte[]? lastSeen;

    /// <summary>Prints what happened, and returns the number of different faults.</summary>
    public int Run(int inputs)
    {
        using var watchdog = new Timer(_ => EndIfStuck(), null, Patience, Patience);
        foreach (byte[] sample in target.Samples)
            target.Parse(current = sample);

        var mutator = new Mutator(random, target.Samples);
        byte[][] pool = random.GetItems(target.Samples, PoolSize);
        int accepted = 0;
        for (int count = 0; count < inputs; count++)
        {
            var parents = random.Next(2) == 0 ? pool : target.Samples;
            byte[] plain = mutator.Mutate(parents[random.Next(parents.Length)]);
            if (!Accepts(current = mutator.Save(plain)))
                continue;
            accepted++;
            if (plain.Length <= LongestKept)
                pool[random.Next(PoolSize)] = plain;
        }

        Console.WriteLine($"{target.Name}: {inputs} inputs, {accepted} accepted, {faults.Count} faults");
        return faults.Count;
    }

    private bool Accepts(byte[] input)
    {
        try
        {
            target.Parse(input);
            return true;
        }
        catch (InvalidInputException)
        {
            return false;
        }
        catch (Exception fault)
        {
            if (faults.Add($"{fault.GetType()} {fault.TargetSite}"))
                Console.WriteLine($"{target.Name} fails on base64 {Convert.ToBase64String(input)}\n{fault}");
            return false;
        }
    }

    private void EndIfStuck()
    {
        byte[] input = current;
        if (input == Interlocked.Exchange(ref lastSeen, input))
        {
            Console.WriteLine($"{target.Name} hangs on base64 {Convert.ToBase64String(input)}");
            Environment.Exit(1);
        }
    }
}

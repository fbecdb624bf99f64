using DemDecoding.Fuzz;

// Feeds mutated files to every parser. Each must give a result or an InvalidInputException, and must not hang.
using var scratch = new ScratchFile();
var targets = Targets.All(scratch);
if (args.Length < 2 || !int.TryParse(args[0], out int inputs) || !int.TryParse(args[1], out int seed)
    || args.Skip(2).Except(targets.Select(target => target.Name)).Any())
{
    Console.Error.WriteLine($"Usage: INPUTS SEED [{string.Join('|', targets.Select(target => target.Name))}]...");
    return 2;
}

int finds = targets
    .Where(target => args.Length == 2 || args.Skip(2).Contains(target.Name))
    .Sum(target => new Campaign(target, seed).Run(inputs));
return finds == 0 ? 0 : 1;

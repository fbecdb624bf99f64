using System.Globalization;
using System.Text;

namespace DemDecoding.Tests;

/// <summary>Writes a random model that uses the whole grammar, and works out its meaning in the plainest way.</summary>
internal sealed class RandomModel
{
    private readonly Random random;
    private readonly StringBuilder text = new();
    private readonly List<FlatError> errors = [];
    private int shift, detectors, observables;

    public RandomModel(int seed)
    {
        random = new Random(seed);
        Block(depth: 0)();
        Text = random.Next(2) == 0 ? text.ToString().TrimEnd('\n', '\r') : text.ToString();
        Meaning = new FlatModel(detectors, observables, [.. errors]);
    }

    public string Text { get; }

    public FlatModel Meaning { get; }

    /// <summary>Writes some instructions, and returns what running them does.</summary>
    private Action Block(int depth)
    {
        var steps = Enumerable.Range(0, random.Next(depth == 0 ? 12 : 5)).Select(_ => Instruction(depth)).ToList();
        return () => steps.ForEach(step => step());
    }

    private Action Instruction(int depth)
    {
        text.Append(Pick("", "", "  ", "\t", "\n", "# a comment }\n"));
        var step = random.Next(depth < 3 ? 10 : 8) switch
        {
            0 => Declaration("detector", Pick("", "(1, 2.5)", "(-3e2)"), Detector()),
            1 => Declaration("logical_observable", "", Observable()),
            2 or 3 => Shift(),
            8 or 9 => Repeat(depth),
            _ => Error(),
        };
        text.Append(Pick("\n", "\n", "\r\n", " \n", " # why\n"));
        return step;
    }

    private Action Declaration(string name, string arguments, (string Text, Func<string> Run) target)
    {
        text.Append(Name(name)).Append(arguments).Append(' ').Append(target.Text);
        return () => target.Run();
    }

    private Action Shift()
    {
        int distance = random.Next(4);
        text.Append(Name("shift_detectors")).Append(Pick("", "(0, 1)")).Append(' ').Append(distance);
        return () => shift += distance;
    }

    private Action Repeat(int depth)
    {
        int count = random.Next(4);
        text.Append(Name("repeat")).Append(' ').Append(count).Append(Pick(" {\n", " {", " { # body\n"));
        var body = Block(depth + 1);
        text.Append('}');
        return () => Enumerable.Range(0, count).ToList().ForEach(_ => body());
    }

    private Action Error()
    {
        string number = Pick("0", "1", "0.5", ".25", "1e-3", "2.5E-2", "0.75", "0.009612952944309600262", "+0.125", "");
        text.Append(Name("error")).Append('(').Append(number).Append(')');
        var targets =
            Enumerable.Range(0, random.Next(6)).Select(_ => random.Next(4) == 0 ? Observable() : Detector()).ToList();
        for (int index = 0; index < targets.Count; index++)
            text.Append(index > 0 ? Pick(" ", " ", "\t", " ^ ") : " ").Append(targets[index].Text);
        double probability = number.Length == 0 ? 0 : double.Parse(number, CultureInfo.InvariantCulture);
        return () => errors.Add(new FlatError(probability, [.. targets.Select(target => target.Run())]));
    }

    private (string Text, Func<string> Run) Detector()
    {
        int index = random.Next(5);
        return (Pick("D", "d") + index, Run);

        string Run()
        {
            detectors = Math.Max(detectors, shift + index + 1);
            return $"D{shift + index}";
        }
    }

    private (string Text, Func<string> Run) Observable()
    {
        int index = random.Next(10) == 0 ? 70 : random.Next(3);
        observables = Math.Max(observables, index + 1);
        return (Pick("L", "l") + index, () => $"L{index}");
    }

    private string Name(string name) =>
        Pick(name, name, name.ToUpperInvariant()) + Pick("", "", "", "[a # b]", @"[\C\B\n\r{]", "[]");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}

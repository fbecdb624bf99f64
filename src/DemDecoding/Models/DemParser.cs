using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Models;

/// <summary>The grammar of Stim's detector error model text.</summary>
internal sealed class DemParser
{
    private readonly RolledModelBuilder model;
    private readonly IntList targets = new();
    private double[] scratch = new double[4];

    private DemParser(RolledModelBuilder model) => this.model = model;

    public static DetectorErrorModel Parse(TextInput input, ModelLimits limits)
    {
        var model = new RolledModelBuilder(limits, input);
        var parser = new DemParser(model);
        var numbers = new NumberCache();
        while (input.NextLine())
        {
            // An instruction may follow a brace on the same line; any other instruction takes the rest of its line.
            var line = new DemLine(input, numbers);
            while (line.SkipBlanks())
                parser.ReadInstruction(ref line);
        }

        return model.OpenLoopLine is { } open
            ? throw new InvalidInputException($"{input.Name}, line {open}: this repeat block has no closing '}}'.")
            : new DetectorErrorModel(model.Finish());
    }

    private void ReadInstruction(ref DemLine line)
    {
        int start = line.Offset;
        if (line.Take('}'))
        {
            model.CloseLoop(start);
            return;
        }

        var name = line.ReadName();
        if (Ascii.EqualsIgnoreCase(name, "error"u8))
            ReadError(ref line);
        else if (Ascii.EqualsIgnoreCase(name, "detector"u8))
            ReadDeclaration(ref line, detectors: true);
        else if (Ascii.EqualsIgnoreCase(name, "logical_observable"u8))
            ReadDeclaration(ref line, detectors: false);
        else if (Ascii.EqualsIgnoreCase(name, "shift_detectors"u8))
            ReadShift(ref line);
        else if (Ascii.EqualsIgnoreCase(name, "repeat"u8))
            ReadRepeat(ref line);
        else
            throw line.Error(ModelMixUps.UnknownInstruction(name, line.Word(start), line.Current), start);
    }

    private void ReadError(ref DemLine line)
    {
        line.SkipTag();
        int start = line.Offset;
        var arguments = line.ReadArguments(ref scratch);
        if (arguments is not [double probability])
            throw line.Error(ModelMixUps.WrongArguments(arguments.Length), start);
        if (probability is < 0 or > 1)
            throw line.Error("a probability must be from 0 to 1.", start + 1);

        targets.Clear();
        int separator = -1;
        while (line.NextTarget())
        {
            int offset = line.Offset;
            if (!line.Take('^'))
            {
                targets.Add(ReadTarget(ref line));
                separator = -1;
            }
            else if (targets.Count == 0 || separator >= 0)
            {
                throw line.Error("'^' must stand between two targets.", offset);
            }
            else
            {
                separator = offset;
            }
        }

        if (separator >= 0)
            throw line.Error("'^' must stand between two targets.", separator);
        model.AddError(probability, targets.Span);
    }

    private void ReadDeclaration(ref DemLine line, bool detectors)
    {
        line.SkipTag();
        int start = line.Offset;
        var coordinates = line.ReadArguments(ref scratch);
        if (!coordinates.IsEmpty && !detectors)
            throw line.Error("'logical_observable' takes no arguments.", start);

        string rule = detectors
            ? "'detector' takes detectors, as in D0."
            : "'logical_observable' takes observables, as in L0.";
        if (!line.NextTarget())
            throw line.Error(rule);
        do
        {
            start = line.Offset;
            int target = ReadTarget(ref line);
            if (target >= 0 != detectors)
                throw line.Error(rule, start);
            if (detectors)
                model.Place(target, coordinates);
        }
        while (line.NextTarget());
    }

    private void ReadShift(ref DemLine line)
    {
        line.SkipTag();
        var coordinates = line.ReadArguments(ref scratch);
        line.NextTarget();
        model.ShiftDetectors(line.ReadInteger(), coordinates);
        if (line.NextTarget())
            throw line.Error("'shift_detectors' takes one whole number.");
    }

    private void ReadRepeat(ref DemLine line)
    {
        line.SkipTag();
        line.NextTarget();
        int start = line.Offset;
        long repetitions = line.ReadInteger();
        line.SkipBlanks();
        if (!line.Take('{'))
            throw line.Error("expected '{' after the repeat count, on the same line.");
        model.OpenLoop(repetitions, start);
    }

    private int ReadTarget(ref DemLine line)
    {
        int start = line.Offset;
        if (line.Take('D') || line.Take('d'))
            return model.Detector(line.ReadInteger(), start);
        if (line.Take('L') || line.Take('l'))
            return model.Observable(line.ReadInteger(), start);
        throw line.Error(ModelMixUps.UnknownTarget(line.Word(start)));
    }
}

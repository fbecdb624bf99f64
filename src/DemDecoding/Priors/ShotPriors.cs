using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Models;
using DemDecoding.Windows;

namespace DemDecoding.Priors;

/// <summary>
/// The priors of one shot at a time: the model's own, but for the errors that the shot names, which are merged again
/// with their equals. Each mechanism that has a named error gets a slot. It belongs to one thread.
/// </summary>
internal sealed class ShotPriors(DecodingProblem problem)
{
    private readonly MergedModel model = problem.Model;
    private readonly IntList errors = new(), places = new(), slots = new(), mechanisms = new();

    // One more than each error's index among the named, and each mechanism's slot. Empty until a shot names any.
    private int[] indexOf = [], slotOf = [];

    // For each slot: the merged prior of its unnamed errors, its prior and weight in this shot, and in the model.
    private double[] others = [], priors = [];
    private float[] weights = [];
    private Usual[] usual = [];
    private PriorTable? table;
    private int shot;

    /// <summary>The mechanisms that have a named error.</summary>
    public ReadOnlySpan<int> Named => mechanisms.Span;

    /// <summary>Takes up the errors that a table names in a window, or with no table none.</summary>
    public void Name(PriorTable? table, in Window window)
    {
        this.table = table;
        foreach (int error in errors)
            indexOf[error] = 0;
        foreach (int mechanism in mechanisms)
            slotOf[mechanism] = 0;
        errors.Clear();
        slots.Clear();
        mechanisms.Clear();
        if (table is null)
            return;

        table.Select(window, errors, places);
        Scratch.Reserve(ref indexOf, model.MechanismOf.Length);
        Scratch.Reserve(ref slotOf, model.Priors.Length);
        foreach (int error in errors)
        {
            int mechanism = model.MechanismOf[error];
            if (mechanism >= 0 && slotOf[mechanism] == 0)
            {
                mechanisms.Add(mechanism);
                slotOf[mechanism] = mechanisms.Count;
            }

            slots.Add(mechanism < 0 ? -1 : slotOf[mechanism] - 1);
            indexOf[error] = slots.Count;
        }

        FillSlots();
    }

    /// <summary>Moves to a shot of the table.</summary>
    [MethodImpl(Kernel.Options)]
    public void Load(int shot)
    {
        if (table is null)
            return;
        this.shot = shot;
        ReadOnlySpan<double> row = table[shot];
        ReadOnlySpan<int> slots = this.slots.Span, places = this.places.Span;
        var merged = priors.AsSpan(0, mechanisms.Count);
        others.AsSpan(0, merged.Length).CopyTo(merged);
        for (int index = 0; index < slots.Length; index++)
        {
            if (slots[index] is >= 0 and int slot)
                merged[slot] = MergedModel.Either(merged[slot], row[places[index]]);
        }
    }

    /// <summary>
    /// Lists how this shot differs from the model: the columns of another weight, whose number is returned, and the
    /// mechanisms whose prior is on the other side of one half.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public int ListChanges(Span<ColumnWeight> reweighed, IntList crossed)
    {
        Weigh();
        ReadOnlySpan<Usual> usual = this.usual.AsSpan(0, mechanisms.Count);
        ReadOnlySpan<double> priors = this.priors.AsSpan(0, usual.Length);
        ReadOnlySpan<float> weights = this.weights.AsSpan(0, usual.Length);
        var crossers = crossed.Extend(usual.Length);
        int count = 0, crossings = 0;
        for (int slot = 0; slot < usual.Length; slot++)
        {
            ref readonly var before = ref usual[slot];
            if (priors[slot] > 0.5 != before.IsLikely)
                crossers[crossings++] = before.Mechanism;
            if (weights[slot] != before.Weight && before.Column >= 0)
                reweighed[count++] = new ColumnWeight(before.Column, weights[slot]);
        }

        crossed.Truncate(crossed.Count - usual.Length + crossings);
        return count;
    }

    public bool IsNamed(int mechanism) => table is not null && mechanism >= 0 && slotOf[mechanism] > 0;

    public double OfMechanism(int mechanism) =>
        IsNamed(mechanism) ? Math.Min(priors[slotOf[mechanism] - 1], 1) : model.Priors[mechanism];

    public double OfError(int error) => table is not null && indexOf[error] > 0
        ? table[shot][places.Span[indexOf[error] - 1]]
        : model.ErrorPriors[error];

    private void FillSlots()
    {
        int padded = LogOdds.Padded(mechanisms.Count);
        Scratch.Reserve(ref others, padded);
        Scratch.Reserve(ref priors, padded);
        Scratch.Reserve(ref weights, padded);
        Scratch.Reserve(ref usual, padded);
        for (int slot = 0; slot < Named.Length; slot++)
        {
            (priors[slot], others[slot]) = (model.Priors[Named[slot]], 0);
            foreach (int error in model.Members(Named[slot]))
                others[slot] = MergedModel.Either(others[slot], indexOf[error] > 0 ? 0 : model.ErrorPriors[error]);
        }

        Weigh();
        for (int slot = 0; slot < Named.Length; slot++)
            usual[slot] = new Usual(Named[slot], problem.ColumnOf[Named[slot]], weights[slot], priors[slot] > 0.5);
    }

    private void Weigh()
    {
        int padded = LogOdds.Padded(mechanisms.Count);
        LogOdds.Weigh(priors.AsSpan(0, padded), weights.AsSpan(0, padded));
    }

    /// <summary>A mechanism, its column or -1, its weight in the model and whether it is above one half.</summary>
    private readonly record struct Usual(int Mechanism, int Column, float Weight, bool IsLikely);
}

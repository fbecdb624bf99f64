using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Costs = System.Runtime.Intrinsics.Vector256<short>;

namespace DemDecoding.Summation;

/// <summary>
/// The likeliest states of a sum, taken through its steps. A state is the set of open checks that the columns toggled
/// so far leave violated. Its cost is that of all the ways to it together, plus the look-ahead of those checks. Costs
/// only decide what is kept: the probabilities come from the <see cref="Trellis"/> that the beam leaves behind.
/// </summary>
/// <remarks>
/// A state keeps its slot, a vector lane, for as long as it lives, and slot 0 is the empty state. A state is found by
/// the XOR of its checks' keys, in a table that forgets on a collision; that only leaves a state in two slots.
/// <para>
/// Unchecked. At most <c>width</c> states and the pinned ones outlive a step, and there are slots for twice that. Masks
/// of slots have two bits for each, as a vector's bytes give them.
/// </para>
/// </remarks>
internal sealed unsafe class Beam
{
    private const int Lanes = 16, Notch = Cost.Bit / 2;
    private const ulong EvenBits = 0x5555_5555_5555_5555;

    private readonly Trellis trellis = new();
    private readonly IntList pinSlots = new(), strayPins = new();

    /// <summary>For each vector of slots, a vector for each word of their states.</summary>
    private short[] words = [];
    private short[] costs = [], toggledCosts = [];
    private int[] table = [], parents = [];
    private ulong[] keys = [];

    /// <summary>The slots that held a state before this step.</summary>
    private uint[] taken = [];
    private int wordCount, tableMask, end;

    /// <summary>Keeps the correction that it starts from, each pinned cycle, and the likeliest of the rest.</summary>
    /// <remarks>The pins are those that toggle at each step, numbered from 0.</remarks>
    [MethodImpl(Kernel.Options)]
    public Trellis Run(StepPlan plan, IntLists pins, int pinCount, BeamSize size, CancellationToken cancellation)
    {
        Reset(size.Width + pinCount + 1, plan.WordCount, pinCount);
        int mostDepth = Math.Min(Cost.Of(size.Depth), Cost.Largest / 2);
        (int best, int depth, int limit) = (0, mostDepth, 0);
        fixed (Touch* touches = plan.Touches)
        {
            for (int index = 0; index < plan.Count; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                ref readonly var step = ref plan.Steps[index];
                best = Math.Clamp(Extend(step, touches, best, limit, out int bestToggled), -Cost.Largest, Cost.Largest);
                depth = Math.Min(depth + Notch / 4, mostDepth);
                bool branches = bestToggled <= best + depth;
                while (branches && CountWithin(best + depth) > size.Width)
                    (depth, trellis.WasFull) = (depth - Notch - depth / 16, true);
                depth = Math.Max(depth, -1);
                limit = best + depth;

                var toggling = pins[index];
                Hold(toggling, (short)limit);
                int count = branches || !toggling.IsEmpty ? ListParents(limit) : 0;
                var edges = trellis.AddStep(count);
                if (count > 0)
                    Branch(step, touches, edges);
                Follow(toggling, edges);
            }
        }

        return trellis;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Costs lanes)
    {
        var half = Vector128.Min(lanes.GetLower(), lanes.GetUpper());
        half = Vector128.Min(half, Vector128.Shuffle(half.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        half = Vector128.Min(half, Vector128.Shuffle(half.AsInt32(), Vector128.Create(1, 0, 3, 2)).AsInt16());
        return Vector128.Min(half, (half.AsInt32() >> 16).AsInt16()).ToScalar();
    }

    private static Costs Fill(int twice) => Vector256.Create(twice).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Costs Violated(short* states, Touch* touch) =>
        Vector256.Equals(Vector256.Load(states + (nint)touch->Word * Lanes) & Fill(touch->Mask), Fill(touch->Mask));

    private void Reset(int states, int wordCount, int pinCount)
    {
        int capacity = 2 * states + 2 * Lanes & -2 * Lanes;
        (this.wordCount, end) = (wordCount, Lanes);
        tableMask = (int)BitOperations.RoundUpToPowerOf2(4 * (uint)capacity) - 1;
        Scratch.Reserve(ref costs, capacity);
        Scratch.Reserve(ref toggledCosts, capacity);
        Scratch.Reserve(ref parents, capacity);
        Scratch.Reserve(ref keys, capacity);
        Scratch.Reserve(ref taken, capacity / Lanes);
        Scratch.Reserve(ref words, checked(capacity * wordCount));
        Scratch.Reserve(ref table, tableMask + 1);
        table.AsSpan(0, tableMask + 1).Clear();
        taken.AsSpan(0, capacity / Lanes).Clear();
        words.AsSpan(0, wordCount * Lanes).Clear();
        costs.AsSpan(0, capacity).Fill(short.MaxValue);
        (costs[0], keys[0]) = (0, 0);
        pinSlots.Clear();
        pinSlots.Extend(pinCount).Clear();
        strayPins.Clear();
        trellis.Clear(capacity);
    }

    /// <summary>
    /// Drops the states beyond the last step's limit, prices the rest with this step's column left alone and toggled,
    /// and returns the least cost. Costs are now counted from the last step's least.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private int Extend(in Step step, Touch* touches, int origin, int limit, out int leastToggled)
    {
        Touch* first = touches + step.Start, closed = touches + step.Closed, last = touches + step.End;
        Costs dead = Vector256.Create(short.MaxValue), lowestLeft = dead, lowestToggled = dead;
        Costs bound = Vector256.Create((short)limit), shift = Vector256.Create((short)-origin);
        var toll = Vector256.Create((short)step.Toll);
        fixed (short* cost = costs, toggledCost = toggledCosts, all = words)
        fixed (uint* live = taken)
        {
            nint count = end, stride = wordCount * Lanes;
            short* states = all;
            for (nint slot = 0; slot < count; slot += Lanes, states += stride)
            {
                var left = Vector256.Load(cost + slot);
                Costs leftFails = Vector256.GreaterThan(left, bound), toggledFails = leftFails;
                live[slot >> 4] = ~leftFails.AsByte().ExtractMostSignificantBits();
                left = Vector256.AddSaturate(left, shift);
                var toggled = Vector256.AddSaturate(left, toll);
                for (Touch* touch = first; touch < last; touch++)
                {
                    var violated = Violated(states, touch);
                    left = Vector256.AddSaturate(left, violated & Fill(touch->IfLeft));
                    toggled = Vector256.AddSaturate(toggled, violated & Fill(touch->IfToggled));
                    if (touch < closed)
                        (leftFails, toggledFails) = (leftFails | violated, toggledFails | ~violated);
                }

                (left = Vector256.Max(left, leftFails ^ ~dead)).Store(cost + slot);
                (toggled = Vector256.Max(toggled, toggledFails ^ ~dead)).Store(toggledCost + slot);
                (lowestLeft, lowestToggled) = (Vector256.Min(lowestLeft, left), Vector256.Min(lowestToggled, toggled));
            }

            while (live[(count >> 4) - 1] == 0)
                count -= Lanes;
            end = (int)count;
        }

        leastToggled = Least(lowestToggled);
        return Least(Vector256.Min(lowestLeft, lowestToggled));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountWithin(int limit)
    {
        Costs count = default, bound = Vector256.Create((short)(limit + 1));
        fixed (short* cost = costs, toggledCost = toggledCosts)
        {
            for (nint slot = 0; slot < end; slot += Lanes)
            {
                count -= Vector256.LessThan(Vector256.Load(cost + slot), bound);
                count -= Vector256.LessThan(Vector256.Load(toggledCost + slot), bound);
            }
        }

        return Vector256.Sum(Vector256.WidenLower(count) + Vector256.WidenUpper(count));
    }

    /// <summary>Caps the cost of the pinned states, so that they live on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hold(ReadOnlySpan<int> toggling, short cap)
    {
        costs[0] = Math.Min(costs[0], cap);
        foreach (int pin in toggling)
            toggledCosts[pinSlots[pin]] = Math.Min(toggledCosts[pinSlots[pin]], cap);
        foreach (int pin in strayPins)
        {
            if (toggling.IsEmpty || !toggling.Contains(pin))
                costs[pinSlots[pin]] = Math.Min(costs[pinSlots[pin]], cap);
        }
    }

    /// <summary>Moves some pins along their edges. A stray pin is one that is not at the empty state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(ReadOnlySpan<int> toggling, ReadOnlySpan<Edge> edges)
    {
        foreach (int pin in toggling)
        {
            if (pinSlots[pin] == 0)
                strayPins.Add(pin);
            pinSlots[pin] = edges[parents.AsSpan(0, edges.Length).IndexOf(pinSlots[pin])].Target;
            if (pinSlots[pin] == 0)
                strayPins[strayPins.Span.IndexOf(pin)] = strayPins.Pop();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListParents(int limit)
    {
        fixed (short* toggledCost = toggledCosts)
        fixed (int* parent = parents)
        {
            nint count = 0;
            var bound = Vector256.Create((short)(limit + 1));
            for (int slot = 0; slot < end; slot += Lanes)
            {
                var within = Vector256.LessThan(Vector256.Load(toggledCost + slot), bound).AsByte();
                for (uint rest = within.ExtractMostSignificantBits() & 0x5555_5555; rest != 0; rest &= rest - 1)
                    parent[count++] = slot + (BitOperations.TrailingZeroCount(rest) >> 1);
            }

            return (int)count;
        }
    }

    /// <summary>Adds the toggled form of each parent to its equal, or else gives it the lowest free slot.</summary>
    [MethodImpl(Kernel.Options)]
    private void Branch(in Step step, Touch* touches, Span<Edge> edges)
    {
        fixed (short* cost = costs, toggledCost = toggledCosts, all = words)
        fixed (int* parent = parents, slots = table)
        fixed (ulong* key = keys)
        fixed (uint* live = taken)
        {
            nint pair = 0, stride = wordCount * Lanes, newest = 0;
            ulong free = ~*(ulong*)live & EvenBits;
            for (int index = 0; index < edges.Length; index++)
            {
                nint from = parent[index];
                ulong wanted = key[from] ^ step.Key;
                int* entry = slots + ((nint)wanted & tableMask);
                nint to = wanted == 0 ? 0 : *entry;
                if (key[to] == wanted & (live[to >> 4] >> (int)(2 * to) & 1) != 0)
                {
                    cost[to] = (short)Math.Max(Cost.Sum(cost[to], toggledCost[from]), short.MinValue);
                    edges[index] = new Edge((int)from, (int)to);
                    continue;
                }

                while (free == 0)
                    free = ~((ulong*)live)[++pair] & EvenBits;
                newest = to = 2 * Lanes * pair + (BitOperations.TrailingZeroCount(free) >> 1);
                free &= free - 1;
                (*entry, key[to], cost[to]) = ((int)to, wanted, toggledCost[from]);
                short* source = all + (from >> 4) * stride + (from & 15), target = all + (to >> 4) * stride + (to & 15);
                for (nint at = 0; at < stride; at += Lanes)
                    target[at] = source[at];
                for (Touch* touch = touches + step.Start, last = touches + step.End; touch < last; touch++)
                    target[(nint)touch->Word * Lanes] ^= (short)touch->Mask;
                edges[index] = new Edge((int)from, ~(int)to);
            }

            end = Math.Max(end, ((int)newest | Lanes - 1) + 1);
        }
    }
}

/// <summary>The most states that a beam keeps, and the most weight by which one may trail the best.</summary>
internal readonly record struct BeamSize(int Width, int Depth);

namespace DemDecoding.Codes.Circuits;

/// <summary>
/// One fault on an ancilla midway through its check, which spreads to the qubits of all its later gates. Those and the
/// earlier ones make up the check, so either part is the same error.
/// </summary>
/// <param name="Check">The check.</param>
/// <param name="Key">Names the two parts, whatever the order within each.</param>
/// <param name="Qubits">The qubits of the smaller part.</param>
internal readonly record struct Hook(int Check, ulong Key, int Qubits)
{
    /// <summary>Writes the keys of the hooks on two or more qubits, given a check's gates in order.</summary>
    public static void KeysOf(ReadOnlySpan<int> order, Span<ulong> keys)
    {
        ulong all = 0, earlier = 0;
        foreach (int gate in order)
            all ^= Hash.Of((ulong)gate);
        for (int count = 1; count <= order.Length - 2; count++)
        {
            earlier ^= Hash.Of((ulong)order[count - 1]);
            if (count >= 2)
                keys[count - 2] = Math.Min(earlier, earlier ^ all);
        }
    }

    public static int CountOf(int gates) => Math.Max(gates - 3, 0);

    /// <summary>A check's hooks, each with the gates that come after it.</summary>
    public static IEnumerable<(Hook Hook, int[] Later)> Of(GateLayers layers, int check)
    {
        int[] order = layers.OrderOf(check);
        var keys = new ulong[CountOf(order.Length)];
        KeysOf(order, keys);
        return keys.Select((key, index) =>
            (new Hook(check, key, Math.Min(index + 2, order.Length - index - 2)), order[(index + 2)..]));
    }
}

using CsCheck;

namespace DemDecoding.Tests;

/// <summary>Property tests that try the same cases in every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void ForEach<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        var seeds = new Random(1);
        for (uint index = 0; index < cases; index++)
            generator.Sample(check, seed: new PCG(index, (ulong)seeds.NextInt64()).ToString(), iter: 1, threads: 1);
    }

    public static void ForEach<T1, T2>(this Gen<(T1, T2)> generator, int cases, Action<T1, T2> check) =>
        generator.ForEach(cases, values => check(values.Item1, values.Item2));

    public static void ForEach<T1, T2, T3>(this Gen<(T1, T2, T3)> generator, int cases, Action<T1, T2, T3> check) =>
        generator.ForEach(cases, values => check(values.Item1, values.Item2, values.Item3));
}

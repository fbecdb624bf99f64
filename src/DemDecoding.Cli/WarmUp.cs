using System.Reflection;
using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Decoding;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;
using DemDecoding.Summation;

namespace DemDecoding.Cli;

/// <summary>
/// A spare core compiles any <see cref="Kernel"/>s that are not precompiled, and then rehearses, while the main thread
/// is still reading its arguments and its model.
/// </summary>
internal static class WarmUp
{
    private const int Shots = 16;

    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance
        | BindingFlags.Static;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Compile) { IsBackground = true }.Start();
    }

    /// <summary>
    /// The first tier's kernels come first. Once the main thread needs them, the two share what is left.
    /// </summary>
    public static IEnumerable<MethodInfo> Kernels()
    {
        Type[] types =
        [
            typeof(CheckRule), typeof(SparsePropagation), typeof(Neighbourhood), typeof(DistinctList),
            typeof(Elimination), typeof(DeadEnds), typeof(EventReweighting), typeof(IntLists), typeof(ParitySet),
            typeof(PackedColumns), typeof(Shortlist), typeof(BlockDecoder), typeof(CorrelatedPropagation),
            typeof(Cache), typeof(Clusters), typeof(Solution), typeof(PaddedRows), typeof(Beam), typeof(ExactSum),
        ];
        foreach (var type in types)
        {
            foreach (var method in type.GetMethods(Declared))
            {
                if ((method.MethodImplementationFlags & MethodImplAttributes.AggressiveOptimization) != 0)
                    yield return method;
            }
        }
    }

    /// <summary>
    /// Decodes a few noisy shots of two chains that Y errors tie together. They reach every stage, and so load and
    /// compile all the small helpers too.
    /// </summary>
    public static DecodingStatistics Rehearse()
    {
        var model = DetectorErrorModel.Parse("""
            error(0.1) D0 L0
            error(0.1) D1
            repeat 6 {
                error(0.2) D0 D2
                error(0.2) D1 D3
                error(0.1) D0 D1 D2 D3
                shift_detectors 2
            }
            error(0.1) D0
            error(0.1) D1
            """);
        ShotBatch events = new(Shots, model.DetectorCount), flips = new(Shots, model.ObservableCount);
        new ModelSampler(model, seed: 1).Sample(events, flips);
        var inexact = DecoderOptions.Fast with { Tuning = Tuning.Fast with { ExactStates = 0 } };
        return new Decoder(model, inexact).DecodeBatch(events, flips, threads: 1);
    }

    private static void Compile()
    {
        foreach (var kernel in Kernels())
            RuntimeHelpers.PrepareMethod(kernel.MethodHandle);
        Rehearse();
    }
}

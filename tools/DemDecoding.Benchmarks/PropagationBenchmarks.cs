using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using DemDecoding.Models;
using DemDecoding.Propagation;

namespace DemDecoding.Benchmarks;

/// <summary>
/// BP against its floor: a loop that loads and stores the same posteriors and messages and computes next to nothing.
/// Each call visits a fixed number of edges and shots, so the times are for one edge of one shot.
/// </summary>
public class PropagationBenchmarks
{
    private const int Visits = 1 << 28;

    private readonly QuantizedGraph graph = new(new DecodingProblem(Workload.Model));
    private QuantizedPropagation propagation = null!;
    private Action floor = null!;

    [Params(128, 256, 512)]
    public int VectorBits { get; set; }

    private int Sweeps => Math.Max((int)Math.Round((double)Visits / graph.Rows.NonzeroCount / (VectorBits / 16)), 1);

    [GlobalSetup]
    public void Setup()
    {
        propagation = QuantizedPropagation.Create(graph, DecoderOptions.Fast with { Iterations = Sweeps }, VectorBits);
        floor = VectorBits switch
        {
            512 => new Floor<ShortLanes512>(graph.Rows).Sweep,
            256 => new Floor<ShortLanes256>(graph.Rows).Sweep,
            _ => new Floor<ShortLanes128>(graph.Rows).Sweep,
        };
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Visits)]
    public void LoadAndStore()
    {
        for (int sweep = Sweeps; sweep > 0; sweep--)
            floor();
    }

    /// <summary>The kernel has no branch on its data, so empty lanes take as long as full ones.</summary>
    [Benchmark(OperationsPerInvoke = Visits)]
    public void Propagate() => propagation.Run(cut: 0, default);

    private sealed unsafe class Floor<T>(SparseBinaryMatrix rows)
        where T : unmanaged, IShortLanes<T>
    {
        private readonly AlignedBuffer<T> posteriors = new(rows.RowCount);
        private readonly AlignedBuffer<T> messages = new(rows.NonzeroCount);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sweep()
        {
            T* all = posteriors.Start, message = messages.Start;
            foreach (int column in rows.RowIndices)
            {
                T* posterior = all + column;
                (*posterior, *message) = (*message, *posterior);
                message++;
            }
        }
    }
}

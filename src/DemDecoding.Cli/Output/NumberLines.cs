using System.Globalization;

namespace DemDecoding.Cli;

/// <summary>A line of numbers for each shot, as <c>numpy.loadtxt</c> reads them. With no writer it has none.</summary>
internal sealed class NumberLines(TextWriter? writer, int width)
{
    private double[] numbers = [];
    private int shots;

    public int Width => width;

    /// <summary>The place for the next shots' numbers.</summary>
    public Memory<double> Prepare(int shots)
    {
        this.shots = shots;
        Scratch.Reserve(ref numbers, shots * width);
        return numbers.AsMemory(0, shots * width);
    }

    public void Write()
    {
        for (int shot = 0; writer is not null && shot < shots; shot++)
        {
            for (int index = 0; index < width; index++)
            {
                double number = numbers[shot * width + index];
                writer.Write(index == 0 ? "" : " ");
                writer.Write(
                    double.IsPositiveInfinity(number) ? "inf" : number.ToString("G6", CultureInfo.InvariantCulture));
            }

            writer.WriteLine();
        }
    }
}

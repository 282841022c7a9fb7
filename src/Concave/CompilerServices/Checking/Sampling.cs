using System.Numerics;

namespace Concave.CompilerServices.Checking;

/// <summary>The order in which an audit takes things, of which it may have time for only the first few.</summary>
internal static class Sampling
{
    /// <summary>This many elements of a declaration are tried at all points, and the others at a few.</summary>
    public const int Thorough = 16;

    private const double GoldenSection = 0.6180339887498949;

    /// <summary>Each place once: both ends, where special cases are, and then evenly over the rest.</summary>
    public static IEnumerable<int> Spread(int count)
    {
        if (count > 0)
        {
            yield return count - 1;
        }

        var others = count - 1;
        var stride = (long)(GoldenSection * others);
        while (others > 1 && BigInteger.GreatestCommonDivisor(stride, others) > 1)
        {
            stride++;
        }

        for (var k = 0; k < others; k++)
        {
            yield return (int)(k * stride % others);
        }
    }
}

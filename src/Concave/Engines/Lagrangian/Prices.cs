using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Concave.Engines.Lagrangian;

internal static class Prices
{
    /// <summary>The prices of the customers of eight lanes, from one lane on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector256<float> Gather(int[] customers, float[] prices, int at)
    {
        fixed (float* all = prices)
        {
            return Avx2.IsSupported
                ? Avx2.GatherVector256(all, Vector256.LoadUnsafe(ref customers[at]), sizeof(float))
                : Vector256.Create(
                    all[customers[at]],
                    all[customers[at + 1]],
                    all[customers[at + 2]],
                    all[customers[at + 3]],
                    all[customers[at + 4]],
                    all[customers[at + 5]],
                    all[customers[at + 6]],
                    all[customers[at + 7]]
                );
        }
    }
}

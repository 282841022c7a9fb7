using Concave.Functions;

namespace Concave.Problems;

/// <summary>
/// A size past which a problem is refused, so that a slip in an index gives an error before it exhausts the memory.
/// </summary>
internal sealed class SizeLimit(int millions, string owner, string things)
{
    public static SizeLimit Elements { get; } = new(50, "an index", "elements");

    public static SizeLimit Addends { get; } = new(20, "a sum", "terms with decisions");

    public static SizeLimit Variables { get; } = new(50, "the model", "variables");

    public static SizeLimit Rows { get; } = new(50, "the model", "constraints");

    public static SizeLimit NonZeros { get; } = new(200, "the model", "coefficients in its constraints");

    public int Most { get; } = millions * 1_000_000;

    /// <summary>The count, where it is within the limit.</summary>
    public int Require(double count) => count <= Most ? (int)count : throw Exceeded();

    private FunctionException Exceeded() =>
        new($"{owner} has more than {Most / 1_000_000} million {things}, which is the limit");
}

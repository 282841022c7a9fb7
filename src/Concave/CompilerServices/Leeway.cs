using System.ComponentModel;
using Concave.CompilerServices.Checking;

namespace Concave.CompilerServices;

/// <summary>Comparisons that allow for rounding, for a copy of a constraint's code. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Leeway
{
    private readonly double _amount;
    private readonly Rounding _rounding;

    internal Leeway(double amount, Rounding rounding)
    {
        _amount = amount;
        _rounding = rounding;
    }

    /// <summary><c>a &lt;= b</c>.</summary>
    public bool AtMost(double a, double b) =>
        a <= b || (double.IsFinite(a - b) && a - b <= _amount + _rounding.OfLastDigits(Math.Abs(a) + Math.Abs(b)));

    /// <summary><c>a &gt;= b</c>.</summary>
    public bool AtLeast(double a, double b) => AtMost(b, a);

    /// <summary><c>a == b</c>.</summary>
    public bool Equal(double a, double b) => AtMost(a, b) && AtMost(b, a);
}

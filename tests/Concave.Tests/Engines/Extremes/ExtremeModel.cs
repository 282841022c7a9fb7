using System.Globalization;
using Concave.CompilerServices;
using Concave.Numerics;

namespace Concave.Tests.Engines.Extremes;

/// <summary>
/// A small model in exact decimals, kept as its author wrote it: <c>M * (1 - y)</c> is not multiplied out.
/// </summary>
internal sealed record ExtremeModel(
    List<Decision> Decisions,
    List<Limit> Limits,
    List<Addend> Cost,
    List<Charge> Charges
)
{
    public static Rational Exact(string number)
    {
        var parts = number.Split('e');
        var mantissa = decimal.Parse(parts[0], CultureInfo.InvariantCulture);
        var exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - 6;
        var power = Rational.Of(System.Numerics.BigInteger.Pow(10, Math.Abs(exponent)), 1);
        var digits = Rational.Of(new(mantissa * 1_000_000), 1);
        return exponent >= 0 ? digits * power : digits / power;
    }

    public static Rational Sum(IEnumerable<Addend> addends, IReadOnlyList<Rational> x) =>
        addends.Aggregate((Rational)0, (sum, addend) => sum + addend.At(x));

    public Sketch ToSketch()
    {
        var sketch = new Sketch();
        var x = Decisions
            .Select(
                (decision, j) =>
                    sketch.Variable(
                        $"x{j}",
                        decision.Low?.ToDouble() ?? double.NegativeInfinity,
                        decision.High?.ToDouble() ?? double.PositiveInfinity,
                        decision.IsWhole
                    )
            )
            .ToArray();
        foreach (var (i, limit) in Limits.Index())
        {
            var left = Write(limit.Addends);
            var right = limit.Level.ToDouble();
            sketch.Require(
                $"r{i}",
                limit.Sense switch
                {
                    < 0 => Relation.AtMost(left, right),
                    > 0 => Relation.AtLeast(left, right),
                    0 => Relation.Equal(left, right),
                }
            );
        }

        foreach (var charge in Charges)
        {
            var load = Write(charge.Load);
            var size = charge.Size.ToDouble();
            sketch.Cost(
                charge.Shape switch
                {
                    ChargeShape.Setup => Expr.Setup(size, load),
                    ChargeShape.Root => size * Expr.Sqrt(load),
                    _ => Expr.Min(size, load),
                }
            );
        }

        return sketch.Cost(Write(Cost));

        Expr Write(List<Addend> addends) =>
            addends.Aggregate((Expr)0, (sum, addend) =>
                sum + (addend.Factor.ToDouble() * (addend.IsFlipped ? 1 - x[addend.Decision] : x[addend.Decision]))
            );
    }

    /// <summary>The model as a file, to reproduce a failure with.</summary>
    public override string ToString()
    {
        var variables = Decisions.Select(
            (decision, j) =>
                $"var x{j}{(decision.IsWhole ? " integer" : "")}"
                + (decision.Low, decision.High) switch
                {
                    ({ } low, { } high) => $" in [{Show(low)}, {Show(high)}]",
                    ({ } low, _) => $" >= {Show(low)}",
                    _ => "",
                }
        );
        var limits = Limits.Select(
            (limit, i) =>
                $"constraint r{i}: {Write(limit.Addends)} {((string[])["<=", "==", ">="])[limit.Sense + 1]} {Show(limit.Level)}"
        );
        var charges = Charges.Select(
            (charge, k) =>
                $"cost c{k} = "
                + charge.Shape switch
                {
                    ChargeShape.Setup => $"setup({Show(charge.Size)}, {Write(charge.Load)})",
                    ChargeShape.Root => $"{Show(charge.Size)} * sqrt({Write(charge.Load)})",
                    _ => $"min({Show(charge.Size)}, {Write(charge.Load)})",
                }
        );
        return string.Join("\n", [.. variables, .. limits, .. charges, $"cost c = {Write(Cost)}"]);

        static string Show(Rational number) =>
            number.ToDouble().ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

        static string Write(List<Addend> addends) =>
            string.Join(
                " + ",
                addends.Select(addend =>
                    Show(addend.Factor) + (addend.IsFlipped ? $"*(1 - x{addend.Decision})" : $"*x{addend.Decision}")
                )
            );
    }
}

/// <summary>A variable. A missing bound is infinite.</summary>
internal sealed record Decision(Rational? Low, Rational? High, bool IsWhole = false);

/// <summary>A factor times a variable, or times one less it.</summary>
internal sealed record Addend(Rational Factor, int Decision, bool IsFlipped = false)
{
    public Rational At(IReadOnlyList<Rational> x) => Factor * (IsFlipped ? 1 - x[Decision] : x[Decision]);
}

/// <summary>A sum that is at most (-1), equal to (0) or at least (1) a level.</summary>
internal sealed record Limit(List<Addend> Addends, int Sense, Rational Level)
{
    /// <summary>Above zero where the limit is broken.</summary>
    public Rational Excess(IReadOnlyList<Rational> x)
    {
        var over = ExtremeModel.Sum(Addends, x) - Level;
        return (Sense == 0 ? over.Sign : -Sense) * over;
    }
}

/// <summary>A concave cost of a load that is never negative.</summary>
internal sealed record Charge(ChargeShape Shape, Rational Size, List<Addend> Load)
{
    public Rational At(IReadOnlyList<Rational> x)
    {
        var load = ExtremeModel.Sum(Load, x);
        return Shape switch
        {
            ChargeShape.Setup => load.Sign * Size,
            ChargeShape.Root => Size * Rational.Of(Math.Sqrt(load.ToDouble())),
            _ => load < Size ? load : Size,
        };
    }
}

internal enum ChargeShape
{
    Setup,
    Root,
    Capped,
}

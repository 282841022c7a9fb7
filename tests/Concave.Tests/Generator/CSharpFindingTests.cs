using Concave.Tests.Support;

namespace Concave.Tests.Generator;

public class CSharpFindingTests
{
    [Theory]
    [InlineData("[Cost] double C(Site s) => s.Opening * Math.Pow(Load(s), 1.6);", "CCV101", "Math.Pow(Load(s), 1.6)")]
    [InlineData("[Cost] double C() { var root = Sqrt(Spot); return 5 - root; }", "CCV101", "Sqrt(Spot)")]
    [InlineData("[Cost] double C() => Spot > 0 ? Spot - 1 : 0;", "CCV101", "Spot > 0 ? Spot - 1 : 0")]
    [InlineData("[Cost] double C(Site s) => s.Any * Sqrt(Load(s));", "CCV103", "s.Any")]
    [InlineData("[Cost] double C(Site s) => Load(s) > 0 ? s.Any : 0;", "CCV103", "s.Any")]
    [InlineData("[Cost] double C(Lane l) => Ship(l) * Spot;", "CCV104", "Ship(l) * Spot")]
    [InlineData("[Cost] double C(Lane l) => Ship(l) > 0 ? Spot : 0;", "CCV104", "Ship(l) > 0 ? Spot : 0")]
    [InlineData("[Cost] double C() => Lanes.Max(Ship);", "CCV104", "Lanes.Max(Ship)")]
    [InlineData("[Constraint] bool C() => Sqrt(Spot) <= 2;", "CCV105", "Sqrt(Spot)")]
    [InlineData("[Constraint] bool C() => Spot < 2;", "CCV105", "Spot < 2")]
    [InlineData("[Cost] double C() => Log(Spot);", "CCV106", "Spot")]
    [InlineData("[Cost] double C() => Spot > 5 ? 1 : 0;", "CCV006", "Spot > 5")]
    [InlineData("[Cost] double C() => Lanes.Where(l => Ship(l) > 0).Sum(l => l.Rate);", "CCV006", "Ship(l) > 0")]
    [InlineData("[Cost] double C(int week) => week == 0 ? 0 : Spot + C(week - 1);", "CCV005", "C(week - 1)")]
    [InlineData("[Cost] double C() => Sin(Spot);", "CCV202", "Sin(Spot)")]
    [InlineData("[Cost] double C() => (int)Spot;", "CCV202", "(int)Spot")]
    [InlineData("[Cost] double C() => Spot % 2;", "CCV202", "Spot % 2")]
    [InlineData("[Variable] private partial int N { get; } [Cost] double C() => N / 2;", "CCV202", "N / 2")]
    [InlineData("[Cost] double C(Lane l) => l.Toll(Spot);", "CCV202", "l.Toll(Spot)")]
    [InlineData("[Cost] double C() => Helpers.Hidden(Spot);", "CCV202", "Secret")]
    [InlineData("[Cost] double C() => Lanes.Select(Ship).Take(1).Sum();", "CCV202", "Lanes.Select(Ship).Take(1)")]
    [InlineData("[Cost] double C() => new Model().Spot;", "CCV202", "new Model().Spot")]
    [InlineData("Func<double, double> F = x => x; [Cost] double C() => F(Spot);", "CCV202", "F")]
    [InlineData(
        "[Cost] double C() { var k = 1; var q = Lanes.Select(l => k * Ship(l)); k = 2; return q.Sum(); }",
        "CCV202",
        "q = Lanes.Select(l => k * Ship(l))"
    )]
    [InlineData("[Cost] double C() { var k = 1; return Lanes.Where(l => k++ > 1).Sum(Ship); }", "CCV202", "k++")]
    [InlineData(
        "double _sum; [Cost] double C() { foreach (var l in Lanes) _sum += Ship(l); return _sum; }",
        "CCV202",
        "_sum += Ship(l)"
    )]
    [InlineData(
        "List<double> _all = []; [Cost] double C() { _all.Add(Spot); return _all.Sum(); }",
        "CCV202",
        "_all.Add(Spot)"
    )]
    [InlineData(
        "double[] _all = [0]; [Cost] double C() { var all = _all; all[0] = Spot; return _all[0]; }",
        "CCV202",
        "all = _all"
    )]
    [InlineData(
        "static void Add(ref double t, double x) => t += x; [Cost] double C() { var t = 0.0; "
            + "Add(ref t, Spot); return t; }",
        "CCV202",
        "Add(ref t, Spot)"
    )]
    [InlineData(
        "[Cost] double C() { var t = 0.0; foreach (int x in Lanes.Select(Ship)) t += x; return t; }",
        "CCV202",
        "int"
    )]
    [InlineData(
        "[Cost] double C() { var t = 0.0; foreach (var x in Lanes.Select(Ship).Reverse()) t = t / 2 + x; return t; }",
        "CCV202",
        "Lanes.Select(Ship).Reverse()"
    )]
    [InlineData("[Cost] double C() { var t = 0.0; while (t < 3) t += Spot; return t; }", "CCV006", "t < 3")]
    [InlineData(
        "[Cost] double C() => Lanes.Aggregate(0.0, (t, l) => t / 2 + Ship(l));",
        "CCV202",
        "Lanes.Aggregate(0.0, (t, l) => t / 2 + Ship(l))"
    )]
    [InlineData(
        "[Cost] double C() { List<double> all = []; foreach (var l in Lanes) all.Add(Pow(Ship(l), 1.5)); "
            + "return all.Sum(); }",
        "CCV101",
        "Pow(Ship(l), 1.5)"
    )]
    [InlineData(
        "[Cost] double C() { var all = new double[1]; all[0] = Spot * Ship(Lanes[0]); return all[0]; }",
        "CCV104",
        "Spot * Ship(Lanes[0])"
    )]
    [InlineData(
        "[Variable] private partial bool On { get; } [Constraint] bool C() => On || Spot <= 2;",
        "CCV105",
        "On || Spot <= 2"
    )]
    [InlineData("[Constraint] bool C() => Lanes.Any(l => Ship(l) >= 1);", "CCV105", "Ship(l) >= 1")]
    [InlineData("[Constraint] bool C() => Abs(Spot - 3) >= 1;", "CCV105", "Abs(Spot - 3)")]
    [InlineData("double? R => 2; [Cost] double C() => R * Spot ?? 0;", "CCV202", "R * Spot ?? 0")]
    [InlineData(
        "[Cost] double C() { var k = 0; k++; if (Spot > 3) throw new Exception(); return Spot; }",
        "CCV202",
        "Spot > 3"
    )]
    [InlineData(
        "class Two { public int[] Where(Func<int, bool> _) => [1, 2]; "
            + "} [Cost] double C() => (from k in new Two() where k > 1 select k * Spot).Sum();",
        "CCV202",
        "(from k in new Two() where k > 1 select k * Spot)"
    )]
    [InlineData(
        "[Constraint] bool C() { var top = 0.0; foreach (var l in Lanes) top = Max(top, Ship(l)); return top <= 5; }",
        "CCV104",
        "Max(top, Ship(l))"
    )]
    [InlineData("[Cost] bool C() => true;", "CCV203", "C")]
    [InlineData("[Variable] private double V() => 0;", "CCV203", "V")]
    [InlineData(
        "[Variable(MaxFrom = \"Nothing\")] private partial double V();",
        "CCV203",
        "Variable(MaxFrom = \"Nothing\")"
    )]
    [InlineData("[Cost] double C(DateOnly day) => Spot;", "CCV204", "day")]
    [InlineData("List<Site> Others => []; [Cost] double C(Site s) => Spot;", "CCV204", "s")]
    public void What_cannot_be_translated_is_located_and_nothing_else_breaks(string members, string id, string blamed)
    {
        Assert.Equal(
            [(id, blamed)],
            CSharpModel.Findings(members).Select(finding => (finding.Rule.Id, finding.Span.Text))
        );
        Assert.Empty(Compiler.Complaints(Compiler.Generate(null, CSharpModel.Sources(members))));
    }
}

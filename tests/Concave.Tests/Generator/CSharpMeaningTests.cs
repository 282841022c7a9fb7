using Concave.Tests.Support;

namespace Concave.Tests.Generator;

/// <summary>What the generator makes of some C# must agree, at random points, with running that C#.</summary>
public class CSharpMeaningTests
{
    [Theory]
    [InlineData(
        """
            [Cost] double A1(Site s) => Costs.Setup(s.Opening, Load(s)) + (double)s.Scale * Pow(Load(s), 0.6) + double.Sqrt(Load(s)) + Log10(1 + Spot) + Cbrt(Spot) - Math.Exp(Spot / 4) + Log(Spot + 2, 3);
            [Cost] Money A2(Lane l) => l.Site.Scale * (Money)Ship(l) / l.Site.Trucks + 7 / 2 + l.Site.Trucks / 2 * (Money)Spot;
            [Gain] double A3 => Min(3 * Spot, 10 + Spot) - Abs(Spot - 3) + Spot * (4 - Spot) - Max(Spot, 2);
            [Cost] double A4(Site s) => s.Charge(Load(s)) + Load(s).Root() + Helpers.Root(scale: s.Doubled(), x: Spot);
            [Cost] double A5(Site s) => Costs.Tiers(Load(s), (0, 10), (s.Trucks, 8)) + Costs.Points(Spot, [(0, 0), (4, 8), (10, 9)]) + Costs.Tiers(Spot, _weeks.Where(w => w != 2).Select(w => (w - 1.0, 9.0 - w)));
            """
    )]
    [InlineData(
        """
            [Cost] double A1(Site s) => Load(s) > 0 ? s.Opening + 2 * Sqrt(Load(s)) + Load(s) : 0;
            [Cost] double A2(Lane l) => Ship(l) == 0 ? 1 : 3 + Log(2 + Ship(l));
            [Cost] double A3(Site s) { var load = Load(s); if (!(load > 0)) return 0; return s.Opening + Sqrt(load); }
            [Cost] double A4(Site s) { var cost = Sqrt(Spot); var load = Load(s); cost += load; if (0 < load) cost += s.Opening; return cost; }
            [Cost] double A8(Site s) => Load(s) > 0 ? 3 + 2 * Costs.AllUnits(Load(s), (0, 10), (4, 8)) : 0;
            [Cost] double A5() => Spot > 0 ? Sqrt(Spot) : 0;
            [Variable] private partial bool Open(Site s);
            [Cost] double A6(Site s) => (Open(s) ? s.Opening : 1) + (!Open(s) ? 2 : 0);
            [Constraint] bool A7(Site s) => Load(s) <= (Open(s) ? 12 : 0);
            """
    )]
    [InlineData(
        """
            [Cost] double A1() { double total = 0; foreach (var l in Lanes) { if (l.Mode != Mode.Rail) continue; var rate = l.Rate * 2; total += rate * Ship(l); total -= 1; } return total; }
            [Cost] double A2(Site s) { double a = 1, b = 0; foreach (var l in Lanes) if (l.Site == s) { a = a + Ship(l) + 1; b += l.Rate; } return Sqrt(a) + b; }
            [Cost] double A3() { var sum = 0.0; for (var k = 1; k < Lanes.Length; k++) foreach (var (name, fee) in Fees) sum += k * fee * name.Length * Ship(Lanes[k - 1]); return sum; }
            [Cost] double A4(Site s) { double fee; if (s.IsLarge) fee = 2; else fee = s.Opening; var n = s.Trucks; n /= 2; n += 1; return fee * Sqrt(Load(s)) + n * Spot; }
            [Cost] double A5(Site s) { var seen = new List<double>(); var k = 0; while (k < s.Trucks) seen.Add(k++); if (k > 99) throw new InvalidOperationException(); return seen.Sum() * Load(s) + k; }
            [Cost] double A6(Lane l) { switch (l.Mode) { case Mode.Road: return Sqrt(Ship(l)); default: break; } return l.Rate switch { < 4 and var r when r > 1 => r * Ship(l), _ => Spot }; }
            [Cost] double A7(Site s) { double Twice(double x) => 2 * x + s.Trucks; var (p, q) = (s.Trucks, 2.0); Func<Lane, double> f = l => p * q * Ship(l); return Twice(Load(s)) + Twice(3) * Spot + Lanes.Sum(f); }
            [Constraint] bool A8(Site s) { foreach (var l in Lanes) { if (l.Site == s && l.Rate > 1) { if (Ship(l) > 8) return false; } } return Spot >= 1; }
            """
    )]
    [InlineData(
        """
            [Cost] double A1(Site s) => (from l in Lanes where l.Site == s let rate = l.Rate / 2 orderby rate select rate * Ship(l)).Sum();
            [Cost] double A2() => (from s in Sites join l in Lanes on s.Name equals l.Site.Name from w in _weeks where w <= s.Trucks select w * Ship(l)).Sum();
            [Cost] double A3() => Lanes.Sum(Ship) + Sites.Select(Load).Sum(x => Sqrt(x)) + Sites.Select(Load).Sum(Math.Sqrt) + Lanes.Select((l, k) => k * Ship(l)).Sum() + Lanes.Zip(_weeks, (l, w) => w * Ship(l)).Sum();
            [Cost] double A4() => Lanes.Select(l => new { l, Amount = Ship(l) }).Where(p => p.l.Rate > 2).Sum(p => p.l.Rate * p.Amount) + Lanes.Select(l => (l.Rate, X: Ship(l))).Sum(p => p.Rate * p.X);
            [Cost] double A5() => Lanes.GroupBy(l => l.Mode).Sum(g => Sqrt(g.Sum(Ship))) + Sites.SelectMany(s => From(s)).Take(2).Sum(l => Ship(l)) + new[] { Spot, 2 * Spot }.Concat(Lanes.Select(Ship)).Sum();
            IEnumerable<Lane> From(Site site) => Lanes.Where(l => l.Site == site);
            [Cost] double A6(Lane l) { var mine = From(l.Site).ToList(); return mine.Sum(Ship) * mine.Count + Weighted(l.Site) + Lanes.Select(l => new { l }).Count(p => p.l.Rate > 2); }
            double Weighted(Site site) => Lanes.Count(l => l.Site == site) * Spot;
            [Constraint] bool A7(Site s) => From(s).All(l => Ship(l) <= 9) && Load(s) >= 1;
            """
    )]
    [InlineData(
        """
            [Cost] double ByReference(Site s) => Lanes.Where(l => l.Tag == s.Tag).Sum(Ship);
            [Cost] double ByEquals(Site s) => Lanes.Where(l => l.Tag.Equals(s.Tag)).Sum(Ship) * 3;
            [Cost] double ByOperator(Site s) => Lanes.Where(l => s.Code == l.Code).Sum(Ship) * 7;
            [Cost] double ByNaN(Site s) => Lanes.Where(l => l.Site.Any == s.Any).Sum(Ship) * 11;
            [Cost] double ByTwo(Site s, Mode mode) => Lanes.Where(l => l.Mode == mode && l.Site.Zone == s.Zone).Sum(l => (1 + (int)mode) * Ship(l));
            [Cost] double ByGuarded(Site s) => Lanes.Where(l => l.Via != null && l.Via.Name == s.Name).Sum(Ship) + Lanes.Where(l => l.Via == s.Parent).Sum(Ship) / 3;
            [Cost] double ByMixed(int week) => Lanes.Where(l => l.Rate == week + 4 && l.Site.Trucks == week).Sum(Ship) + Lanes.Where(l => ReferenceEquals(l.Site, B)).Sum(Ship);
            """
    )]
    [InlineData(
        """
            [Variable(Min = 1, MaxFrom = nameof(Site.Trucks), OrZero = true)] private partial int Hire(Site site, [In(nameof(Early))] int week);
            [Variable(MinFrom = nameof(Least), Max = 20), Where(nameof(Site.IsLarge))] private partial Money Extra(Site site);
            IEnumerable<int> Early(Site site) => _weeks.Take(site.Trucks);
            double Least(Site site) => site.Opening;
            bool IsLater(int week) => week > 1;
            [Cost] double A1(Site s) => (Fees.TryGetValue(s.Name, out var fee) ? fee * Load(s) : Spot) + (s.Parent is { } parent ? Load(parent) : 0) + $"{s.Name,3}{nameof(s)}".Length;
            [Cost] double A2(Site s) { if (!Fees.TryGetValue(s.Name, out var fee)) fee = 9; if (s.Parent is not { } up) return fee * Spot; return fee * Load(up); }
            [Cost, Where(nameof(Site.IsLarge))] Money A3(Site s) => Extra(s) + Hire(s, 3);
            [Constraint, Where(nameof(IsLater))] bool A4(Site s, [In(nameof(Early))] int week) => Hire(s, week) >= Hire(s, week - 1);
            [Constraint] bool A5(Site s) => s.Parent is null || Load(s.Parent) >= Load(s);
            [Constraint] bool A6(Site s) => Fees.TryGetValue(s.Name, out var cap) ? Load(s) <= 3 * cap : true;
            [Concave] static double Own(double amount, double scale) => scale * Tanh(amount / 5);
            [Cost] double A7(Site s) => Own(Load(s), s.Opening) + Own(2, 3);
            """
    )]
    [InlineData(
        """
            [Cost] double A1() { double t = 0, d = 1; foreach (var l in Lanes) { t += d * Sqrt(Ship(l)); d *= 0.9; } return t; }
            [Cost] double A2() { double t = 0; foreach (var l in Lanes) { t += Ship(l); if (l.Rate > 2) break; } return t; }
            [Cost] double A3() { var k = 1; return Lanes.Sum(l => k++ * Ship(l)) + Lanes.Sum(l => { k += 1; return k * Ship(l); }); }
            [Cost] double A4() { var k = 1.0; double Next() { k += 1; return k; } return Next() * Spot + k; }
            [Cost] Money A5() { var all = new List<Money>(); foreach (var l in Lanes) all.Add(l.Site.Scale * (Money)Ship(l)); return all.Sum() / all.Count; }
            [Cost] double A6() { var stock = Spot; for (var t = 0; t < 200; t++) stock = stock + 0.001 * stock + Ship(Lanes[t % 3]); return stock; }
            [Cost] double A7() { var by = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase); foreach (var l in Lanes) { by.TryGetValue(l.Code.Text, out var sum); by[l.Code.Text] = sum + Ship(l); } return by.Values.Sum(Sqrt) + by["x"]; }
            [Cost] double A8() { var by = Sites.ToDictionary(s => s.Name, _ => 0.0); foreach (var l in Lanes) by[l.Site.Name] += Ship(l); var t = 0.0; foreach (var (name, load) in by) t += Costs.Setup(name.Length, load); return t; }
            [Cost] double A9() { var grid = new double[2, 4]; foreach (var w in _weeks) grid[w % 2, w] += w * Spot; return grid[1, 3] - grid[0, 2]; }
            [Cost] double B1(Site s) { var load = Load(s); if (load == 0) return 0; var fees = new List<double>(); fees.Add(s.Opening); return fees[0] + Sqrt(load); }
            [Cost] double B2(Site s) { var (rate, fee) = (2.0, s.Opening); var cost = rate * Load(s); if (Load(s) > 0) cost += fee; return cost; }
            [Cost] double B3() { var t = 0.0; void Charge(double x) => t += 2 * x; foreach (var l in Lanes) Charge(Ship(l)); return t; }
            [Cost] double B4() { var t = 0.0; Lanes.ToList().ForEach(l => t += l.Rate); return t * Spot; }
            [Cost] double D1() { var t = Spot; for (var k = 0; k < 60; k++) { t += t; t /= 2; } return t; }
            [Cost] double D2() { double[] all = [Spot, 1]; for (var k = 0; k < 60; k++) all = [.. all.Select(x => (x + x) / 2)]; return all.Sum(); }
            [Cost] double B5() { var k = 1; double Second(int a, int b, int c) => 10 * a + c; var rate = Second(k, k++, k); return rate * Spot; }
            [Cost] double B6(Site s) => Sqrt(Checked(s)) + Lanes.Where(l => TryRate(l, out var rate) && rate > 2).Sum(l => Sqrt(Cached(l).Length * Ship(l)));
            double Checked(Site s) { ArgumentNullException.ThrowIfNull(s); System.Diagnostics.Debug.Assert(s.Trucks > 0); return Load(s); }
            static bool TryRate(Lane l, out double rate) { rate = l.Rate; return l.Mode == Mode.Rail; }
            Dictionary<Lane, string>? _names;
            string Cached(Lane l) { _names ??= []; if (!_names.ContainsKey(l)) _names[l] = l.Site.Name; return _names[l]; }
            [Constraint] bool C1() { var stock = 4.0; foreach (var l in Lanes) { stock += Ship(l) - l.Rate; if (stock < 0) return false; } return stock <= 9; }
            [Constraint] bool C2() { var ok = true; foreach (var l in Lanes) ok &= Ship(l) <= 8; return ok; }
            [Constraint] bool C3() { var ok = true; foreach (var l in Lanes) ok = ok && Ship(l) <= 8; return ok; }
            [Constraint] bool C4() { var ok = true; foreach (var l in Lanes) if (Ship(l) > 7) ok = false; return ok; }
            """
    )]
    [InlineData(
        """
            [Variable] private partial bool Open(Lane l);
            [Variable(Min = 0, Max = 5)] private partial int Vans { get; }
            [Cost] double A1 => Lanes.Count(Open) + Lanes.Count(l => l.Rate > 2 && !Open(l)) + Lanes.Where(Open).Sum(l => l.Rate) + Lanes.Where(l => Open(l) && l.Rate > 2).Count();
            [Cost] double A2(Lane l) => l.Rate * Convert.ToDouble(Open(l)) + Convert.ToDouble(Vans) + (Open(l) == true ? 3 : 1);
            [Constraint] bool C1 => Lanes.Count(Open) < 3 && Lanes.Any(Open);
            [Constraint] bool C2(Lane l) => !Open(l) || Open(Lanes[0]) | Open(Lanes[1]);
            [Constraint] bool C3 => Open(Lanes[0]) == Open(Lanes[1]) && Open(Lanes[1]) ^ Open(Lanes[2]);
            [Constraint] bool C4 => !(Open(Lanes[0]) && Open(Lanes[2])) && !Lanes.All(Open);
            [Constraint] bool C5(Lane l) => !Open(l) || Lanes.Where(other => other != l).All(other => !Open(other));
            [Constraint] bool C6(Lane l) => !Lanes.Any(Open) || (Open(l) ? Open(Lanes[0]) : !Open(Lanes[1]));
            [Constraint] bool C7(Site s) => Vans < s.Trucks + 1 && Vans > s.Opening / 4 && !(Vans >= 4);
            [Constraint] bool C8() { if (Open(Lanes[0]) && Open(Lanes[1])) return false; return true; }
            """
    )]
    [InlineData(
        """
            double? Cap(Lane l) => l.Rate > 2 ? l.Rate : null;
            int? Most => 6;
            double this[Site s] => 2 * Load(s);
            [Cost] double A1 => Sites.Join(Lanes, s => s.Name, l => l.Site.Name, (s, l) => s.Trucks * Ship(l)).Sum() + Sites.SelectMany(s => Lanes, (s, l) => s.Opening * Ship(l)).Sum();
            [Cost] double A2 => Lanes.Average(Ship) + Lanes.Aggregate(2.0, (t, l) => t + l.Rate * Ship(l) - 1) + Lanes.Select(Ship).Aggregate((a, b) => a + b);
            [Cost] double A3(Site s) => this[s] + Load(s).Halved + Spot.Plus(s.Tripled);
            [Constraint] bool C1(Lane l) => Cap(l) == null || Ship(l) <= Cap(l);
            [Constraint] bool C2(Lane l) => !(Ship(l) > Cap(l)) && Most >= Spot;
            [Constraint] bool C3 => Lanes.Max(Ship) <= 8 && Lanes.Select(Ship).Min() >= Spot / 9;
            [Constraint] bool C4(Site s) => Abs(Load(s) - Spot) <= 5 && 2 * Max(Spot, Load(s)) + 1 <= 21;
            [Constraint] bool C5 { get { var peak = Lanes.Max(Ship); return peak - Min(Spot, 4) <= 6; } }
            """
    )]
    [InlineData(
        """
            [Variable] private partial bool Open(Lane l);
            [Cost] double A1() { var best = double.PositiveInfinity; foreach (var w in _weeks) best = Min(best, 4 - w + w * Spot); return best; }
            [Cost] double A2() { var left = new Queue<Lane>(Lanes); var t = 0.0; while (left.Count > 0) t += Twice(left.Dequeue().Rate) * Spot; return t; }
            [Cost] double A3() { var k = 0; var t = 0.0; foreach (var g in Lanes.GroupBy(l => new { l.Mode })) t += ++k * Sqrt(g.Sum(Ship)); return t; }
            [Cost] double A4() { var rows = Lanes.Select(l => (l.Rate, Amount: Ship(l))).ToList(); var d = 1.0; d /= 2; return rows.Sum(r => d * r.Rate * r.Amount); }
            [Cost] double A5(Site s) { var t = 0.0; var k = 0; do { t += Ship(Lanes[k]); } while (++k < s.Trucks); return Sqrt(t); }
            [Cost] double A6 { get { IList<double> all = new List<double>(); for (int a = 0, b = 2; a <= b; a++, b--) all.Add(a * Ship(Lanes[b])); return all.Average(); } }
            [Cost] double A7(Lane l) { var t = Spot; switch (l.Mode) { case Mode.Rail when l.Rate > 5: t += 2; break; default: t *= 3; break; } return t; }
            [Cost] double A8() { var t = 0.0; Sites.ForEach(s => t += s.Trucks * Load(s)); return t; }
            [Cost] double A9() { var t = 0.0; var k = 0; foreach (var l in Lanes) { k++; if (Open(l)) t += k; } return t; }
            [Cost] double B1() { var t = 0.0; foreach (var (l, k) in Lanes.Select((l, k) => (l, k))) { if (k == 2) break; t += Ship(l); } return t; }
            static double Twice(double x) { x *= 2; return x; }
            [Constraint] bool C1() { var count = 0; foreach (var l in Lanes) if (Open(l)) count++; return count < 3; }
            [Constraint] bool C2() { var last = 4.0; foreach (var l in Lanes) { if (Abs(Ship(l) - last) > 6) return false; last = Ship(l); } return true; }
            [Constraint] bool C3() { var by = new double[2]; foreach (var l in Lanes) by[(int)l.Mode] += Ship(l); return by.All(x => x <= 11) && by.Max() <= 10; }
            """
    )]
    public void The_problem_means_what_the_code_does(string members)
    {
        Assert.Empty(CSharpModel.Findings(members));
        var model = CSharpModel.Evaluate<object>(members, "return model;");
        var problem = ProblemText.Of(model);
        model
            .GetType()
            .GetMethod("Solve")!
            .Invoke(model, [new SolveOptions { TimeLimit = TimeSpan.Zero }, null, CancellationToken.None]);
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var x = problem
                .Bounds.Select(
                    (bounds, j) =>
                        random.Next(3) == 0
                            ? bounds.Low
                            : bounds.Low + (random.NextDouble() * (bounds.High - bounds.Low))
                )
                .Select((value, j) => problem.IsInteger[j] ? Math.Round(value) : value)
                .ToArray();
            var check = CSharpModel.Recheck(model, problem, x);
            Assert.Equal(check.Objective, (problem.Sense == ObjectiveSense.Maximize ? -1 : 1) * problem.Cost(x), 1e-8);
            var broken = Enumerable
                .Range(0, problem.Rows.Count)
                .Where(row => !problem.RowRanges[row].Contains(problem.Rows.Dot(row, x)));
            Assert.Equal(check.Violations.Distinct(), broken.Select(row => problem.RowNames[row]).Distinct());
        }
    }

    [Theory]
    [InlineData("Lanes.Where(l => l.Site == s).Sum(Ship)", "ToLookup(Lanes, l => l.Site)")]
    [InlineData(
        "(from l in Lanes where s.Zone == l.Site.Zone select Ship(l)).Sum()",
        "ToLookup(Lanes, l => l.Site.Zone)"
    )]
    [InlineData("Lanes.Where(l => l.Tag == s.Tag).Sum(Ship)", "ByReference(Lanes")]
    [InlineData("Lanes.Where(l => l.Code == s.Code).Sum(Ship)", "ByOperator(Lanes")]
    [InlineData(
        "Total(s); double Total(Site s) { var sum = 0.0; "
            + "foreach (var l in Lanes) { if (l.Site != s) continue; sum += Ship(l); } return sum; } int _ => 0",
        "ToLookup(Lanes, l => l.Site)"
    )]
    [InlineData(
        "Total(s); double Total(Site s) { List<double> all = []; "
            + "foreach (var lane in Lanes.Where(l => l.Site == s)) all.Add(Ship(lane)); return all.Sum(); "
            + "} int _ => 0",
        "ToLookup(Lanes, l => l.Site)"
    )]
    [InlineData(
        "From(s).Sum(Ship); IEnumerable<Lane> From(Site s) => Lanes.Where(l => l.Site == s)",
        "ToLookup(Lanes, l => l.Site)"
    )]
    public void An_equality_filter_becomes_a_look_up(string body, string expected) =>
        Assert.Contains(
            expected,
            Compiler
                .Generate(null, CSharpModel.Sources($"[Cost] double C(Site s) => {body};"))
                .SyntaxTrees.Last()
                .ToString()
        );
}

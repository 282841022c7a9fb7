using System.Text.RegularExpressions;

namespace Concave.Tests.Generator;

/// <summary>
/// Draws the body of a cost or a constraint from a grammar of statements, loops, collections, closures and mutation.
/// Every body compiles, ends, and throws nothing; whether it can be translated is left to chance.
/// </summary>
internal sealed class BodyDraw(int seed)
{
    /// <summary>What the bodies may use.</summary>
    public const string Members = """
        public int[] Items { get; } = [1, 2, 3];
        public double[] Rates { get; } = [0.5, 2, 3, 1.25];
        private readonly List<double> _scratch = [];
        private int _count;
        [Variable(Min = 0, Max = 4)] private partial double X(int i);
        [Variable] private partial bool Open(int i);
        private double this[int i] => 2 * X(i);
        private int Next() => ++_count;
        private static int At(int k) => 1 + Math.Abs(k % 3);
        private static double Twice(double x) { x *= 2; return x; }
        private static void Bump(ref double x) => x += 1;
        private static int Grow(List<int> list) { list.Add(2); return list.Count; }
        private static double Total(List<double> list) { var sum = 0.0; foreach (var item in list) sum += item; return sum; }
        private void Fill(List<double> list) { list.Add(X(2)); }
        private sealed class Box { public double Value { get; set; } public double Take() => Value++; }
        """;

    // In an order in which each uses only those before it.
    private static readonly (string Name, string[] Declarations)[] Locals =
    [
        ("n", ["var n = 1;", "int n = Items.Length;"]),
        ("d", ["var d = 1.0;", "double d = Rates[1];"]),
        ("a", ["double a = 0;", "var a = X(1);"]),
        ("b", ["var b = 2.0;", "var b = 3 * X(2) + 1;"]),
        ("ok", ["var ok = true;"]),
        ("picks", ["var picks = Items.ToList();", "List<int> picks = [3, 1];"]),
        ("alias", ["var alias = picks;"]),
        (
            "terms",
            [
                "var terms = new List<double> { 1 };",
                "var terms = Items.Select(i => X(i)).ToList();",
                "List<double> terms = [X(3), 2];",
            ]
        ),
        (
            "cells",
            ["var cells = new double[4];", "var cells = Rates.ToArray();", "double[] cells = [0, X(1), 2, X(3)];"]
        ),
        (
            "map",
            [
                "var map = new Dictionary<int, double>();",
                "var map = Items.ToDictionary(i => i, i => X(i));",
                "Dictionary<int, double> map = new() { [1] = 2 };",
            ]
        ),
        ("stack", ["var stack = new Stack<int>(Enumerable.Range(0, 5000));"]),
        ("box", ["var box = new Box();"]),
        ("size", ["var size = picks.Count;", "var size = Grow(picks);", "var size = stack.Pop();"]),
        (
            "query",
            [
                "var query = Items.Where(i => i != n);",
                "var query = picks.Select(i => At(i + n));",
                "var query = Items.Where(i => i >= n).ToList();",
            ]
        ),
        (
            "loads",
            [
                "var loads = Items.Select(i => d * X(i));",
                "var loads = picks.Select(X).ToArray();",
                "var loads = from i in Items orderby -i select a + X(i);",
            ]
        ),
        (
            "price",
            [
                "Func<int, double> price = i => d * i;",
                "Func<int, double> price = i => d += i;",
                "double price(int i) { n++; return n * i; }",
            ]
        ),
        (
            "spend",
            [
                "Func<int, double> spend = i => d * X(i);",
                "double spend(int i) => a + X(i);",
                "double spend(int i) { b += X(i); return b; }",
            ]
        ),
        ("charge", ["void charge(double x) => a += x;", "void charge(double x) { terms.Add(2 * x); }"]),
        ("_scratch", ["_scratch.Clear(); _scratch.Add(2);"]),
        ("Next", ["_count = 0;"]),
    ];

    private readonly Random _random = new(seed);
    private readonly List<string> _indexes = [];
    private readonly List<string> _amounts = [];
    private int _names;
    private int _loops;

    public bool IsConstraint { get; } = seed % 3 == 0;

    public string Draw()
    {
        var body =
            $"{Statements(depth: 2, _random.Next(1, 5))} return {(IsConstraint ? Relation() : $"{Amount(2)} + {Result()}")};";
        foreach (var (name, declarations) in Locals.Reverse())
        {
            body = Regex.IsMatch(body, $@"\b{name}\b")
                ? $"{declarations[_random.Next(declarations.Length)]} {body}"
                : body;
        }

        return body;
    }

    private string Pick(params Func<string>[] choices) => choices[_random.Next(choices.Length)]();

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Rarely(Func<string> rare, Func<string> usual) => _random.Next(7) == 0 ? rare() : usual();

    private string With(List<string> scope, Func<string, string> draw)
    {
        var name = $"v{_names++}";
        scope.Add(name);
        var code = draw(name);
        scope.Remove(name);
        return code;
    }

    private string Result() => Pick("a", "a + b", "terms.Sum()", "cells.Sum() + a", "map.Values.Sum()", "d * n + a");

    private string Index() =>
        _indexes.Count > 0 && _random.Next(4) > 0
            ? _indexes[_random.Next(_indexes.Count)]
            : Pick("1", "2", "3", "At(n)");

    private string Data() =>
        Rarely(
            () =>
                Pick(
                    "n++",
                    "stack.Pop()",
                    "(d += 1)",
                    "box.Take()",
                    "Next()",
                    "Grow(picks)",
                    "price(2)",
                    "alias.Count",
                    "_scratch.Sum()",
                    "box.Value"
                ),
            () =>
                Pick(
                    Index,
                    () => $"Rates[{Index()}]",
                    () => Pick("2", "0.5", "d", "d", "n", "size", "picks.Count", "query.Count()")
                )
        );

    private string Test() =>
        Rarely(
            () => Pick("terms.Count > 1", "map.ContainsKey(2)", "picks.Remove(1)", "++n > 2", "map.Remove(1)"),
            () => $"{Data()} {Pick(">", "<=", "==", "!=")} {Pick(Index, () => "2")}"
        );

    private string Source() =>
        Pick(
            () => Pick("Items", "Items", "picks.Take(4).ToArray()", "query.Take(4).ToList()", "Items.Reverse()"),
            () => With(_indexes, i => $"Items.Where({i} => {Pick(Test, () => $"{i} == {Index()}")})")
        );

    private string Amount(int depth) =>
        depth == 0
            ? Leaf()
            : Pick(
                Leaf,
                Leaf,
                () => $"{Data()} * {Amount(depth - 1)}",
                () => $"({Amount(depth - 1)} {Pick("+", "-")} {Amount(depth - 1)})",
                () => $"({Test()} ? {Amount(depth - 1)} : {Amount(depth - 1)})",
                () => $"{Source()}.Sum({With(_indexes, i => $"{i} => (double){Amount(depth - 1)}")})",
                () =>
                    Rarely(
                        () => $"Items.Aggregate(1.0, (sum{_names++}, _) => 2 * sum{_names - 1} + X(1))",
                        () => $"Twice({Amount(depth - 1)})"
                    )
            );

    private string Leaf() =>
        Pick(
            () => $"X({Index()})",
            () => $"X({Index()})",
            () => _amounts.Count > 0 ? _amounts[^1] : "1.5",
            () => Pick("a", "b"),
            () =>
                Pick(
                    "terms[0]",
                    "terms[^1]",
                    "terms.Sum()",
                    "Total(terms)",
                    $"cells[{Index()}]",
                    $"map.GetValueOrDefault({Index()})"
                ),
            () =>
                Pick(
                    "loads.Sum()",
                    $"spend({Index()})",
                    $"this[{Index()}]",
                    "Items.Count(Open)",
                    $"(Open({Index()}) ? 2.0 : d)",
                    "Items.Average(X)"
                ),
            () => Rarely(() => IsConstraint ? "0.25" : $"Math.Sqrt(X({Index()}))", () => $"(1.0 * {Data()})")
        );

    private string Relation() =>
        Pick(
            () => $"{Result()} {Pick("<=", ">=")} {Amount(1)}",
            () => $"{Amount(2)} <= 9.37",
            () => $"ok && {Amount(1)} >= 1.13",
            () =>
                Pick(
                    $"Math.Abs(X(1) - X({Index()})) <= 1.7",
                    "Items.Max(X) <= 3.1",
                    $"!Open(1) || Open({Index()})",
                    "Items.Count(Open) < n",
                    "Open(1) != Open(2)"
                )
        );

    private string Statements(int depth, int count) =>
        string.Join(" ", Enumerable.Range(0, count).Select(_ => Statement(depth)).ToList());

    private string Block(int depth) => $"{{ {Statements(depth - 1, _random.Next(1, 4))} }}";

    private string Statement(int depth) =>
        depth == 0
            ? Step()
            : Pick(
                Step,
                Step,
                () => Loop(depth),
                () => Loop(depth),
                () => $"if ({Test()}) {Block(depth)}{Pick(() => "", () => $" else {Block(depth)}")}",
                () =>
                    Rarely(
                        () => $"switch ({Index()}) {{ case 1: {Block(depth)} break; default: {Block(depth)} break; }}",
                        () => Jump()
                    )
            );

    private string Loop(int depth)
    {
        _loops++;
        var loop = Pick(
            () => ForEach(Source(), depth),
            () => ForEach("Items", depth),
            () =>
                With(_indexes, i =>
                    $"for (var {i} = {Pick($"1; {i} <= 3; {i}++", $"3; {i} > 0; {i}--", $"1; {i} < At(n) + 1; {i}++")}) {Block(depth)}"
                ),
            () =>
                Rarely(
                    () => $"for (var turn{_names++} = 0; turn{_names - 1} < 2; turn{_names - 1} += 1) {Block(depth)}",
                    () => With(_amounts, x => $"foreach (var {x} in {Amounts()}) {Block(depth)}")
                )
        );
        _loops--;
        return loop;
    }

    /// <summary>A list that grows is never walked inside another loop, where it could grow beyond all memory.</summary>
    private string Amounts() =>
        Pick(
            _loops == 1 ? "terms.ToArray()" : "cells",
            "cells",
            "loads",
            "Items.Select(X).Prepend(a)",
            "Items.Select(i => d * X(i))",
            "cells.Select(x => 2 * x)",
            "map.Values.ToList()"
        );

    private string ForEach(string source, int depth) =>
        With(_indexes, i => $"foreach (var {i} in {source}) {Block(depth)}");

    private string SetEntry(string key) => $"map[{key}] = {Pick($"map.GetValueOrDefault({key})", "1")} + {Amount(1)};";

    private string Jump() =>
        Pick(
            () => _loops > 0 ? $"if ({Test()}) {Pick("continue", "continue", "break")};" : Step(),
            () =>
                IsConstraint
                    ? $"if ({Amount(1)} > 7.77) return false;"
                    : $"if (X({Index()}) > 0) a += {Pick("2", "d")};",
            () => Rarely(() => $"if ({Test()}) return {(IsConstraint ? Relation() : Amount(1))};", Step)
        );

    private string Step() =>
        Pick(
            () => $"{Pick("a", "a", "b")} {Pick("+=", "+=", "-=", "=")} {Amount(2)};",
            () => $"a {Pick("+=", "= a +")} {Amount(1)};",
            () =>
                Pick(
                    "d *= 0.5;",
                    "n++;",
                    "n += 2;",
                    $"d = {Data()};",
                    "a *= d;",
                    "b /= 2;",
                    "picks.Add(2);",
                    "alias.Reverse();",
                    "_scratch.Add(d);"
                ),
            () => $"terms.Add({Amount(1)});",
            () => $"cells[{Index()}] {Pick("=", "+=")} {Amount(1)};",
            () => SetEntry(Index()),
            () =>
                Rarely(
                    () =>
                        Pick(
                            "box.Value += X(1);",
                            "Bump(ref a);",
                            "Bump(ref d);",
                            "(a, b) = (b, a);",
                            "_scratch.Add(X(1));",
                            "picks.ForEach(i => d += i);",
                            "picks.ForEach(i => a += X(i));"
                        ),
                    () =>
                        Pick(
                            () => $"charge({Amount(1)});",
                            () =>
                                Pick("Fill(terms);", "terms.AddRange(loads);", "terms.Insert(0, b);", "box.Value = d;"),
                            () => $"if (map.TryGetValue({Index()}, out var found{_names++})) a += found{_names - 1};",
                            () => IsConstraint ? $"ok &= {Amount(1)} <= 8.21;" : $"var spare{_names++} = {Data()};"
                        )
                )
        );
}

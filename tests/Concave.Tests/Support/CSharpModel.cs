using System.Reflection;
using Concave.Generator.Reading;
using Concave.Language.Diagnostics;
using Concave.Searching;

namespace Concave.Tests.Support;

/// <summary>Members added to a small annotated model with data of many kinds.</summary>
internal static class CSharpModel
{
    private const string Frame = """
        using Concave;
        using static System.Math;
        using Money = decimal;
        using Elsewhere;

        namespace Elsewhere
        {
            public static class Helpers
            {
                private const double Half = 0.5;
                private static readonly double[] Secret = [1];
                public static double Root(this double x, double scale = 2) => scale * Math.Pow(x, Half);
                public static double Doubled(this Firm.Site site) => 2 * site.Opening;
                extension(double x)
                {
                    public double Halved => x / 2;
                    public double Plus(double other) => x + other;
                }

                extension(Firm.Site site) { public double Tripled => 3 * site.Opening; }
                public static double Hidden(double x) => Secret[0] * x;
            }
        }

        namespace Firm
        {
            public enum Mode { Road, Rail }
            public readonly record struct Zone(int Number);
            public sealed class Tag(string text)
            {
                public string Text => text;
                public override bool Equals(object? other) => other is Tag tag && tag.Text == Text;
                public override int GetHashCode() => Text.GetHashCode();
            }

            public sealed class Code(string text)
            {
                public string Text => text;
                public static bool operator ==(Code a, Code b) => string.Equals(a.Text, b.Text, StringComparison.OrdinalIgnoreCase);
                public static bool operator !=(Code a, Code b) => !(a == b);
                public override bool Equals(object? other) => other is Code code && code == this;
                public override int GetHashCode() => Text.GetHashCode();
            }

            public sealed record Site(string Name, [NonNegative] double Opening, [NonNegative] Money Scale, int Trucks, double Any, Tag Tag, Code Code, Zone Zone, Site? Parent = null)
            {
                public double Charge(double amount) => Opening * Math.Sqrt(amount);
                public bool IsLarge => Trucks > 2;
            }

            public class Lane
            {
                public required Site Site { get; init; }
                public Site? Via { get; init; }
                public required Tag Tag { get; init; }
                public required Code Code { get; init; }
                public double Rate;
                public Mode Mode { get; init; }
                public virtual double Toll(double amount) => amount;
            }

            public static partial class Outer
            {
                [ConcaveModel]
                public sealed partial class Model
                {
                    private static readonly Site A = new("A", 3, 1.5m, 3, -1, new("a"), new("x"), new(1));
                    private static readonly Site B = new("B", 5, 2.5m, 1, double.NaN, new("b"), new("Y"), new(2), A);
                    public List<Site> Sites { get; set; } = [A, B];
                    public Lane[] Lanes { get; } =
                    [
                        new() { Site = A, Tag = A.Tag, Code = new("X"), Rate = 1.25, Via = B },
                        new() { Site = B with { }, Tag = new("a"), Code = new("y"), Rate = double.Pi, Mode = Mode.Rail },
                        new() { Site = A, Tag = B.Tag, Code = new("x"), Rate = 7, Mode = Mode.Rail },
                    ];
                    [NonNegative] public Dictionary<string, double> Fees { get; } = new() { ["A"] = 4 };
                    private readonly int[] _weeks = [1, 2, 3];

                    [Variable(Min = 0, Max = 10)] private partial double Ship(Lane lane);
                    [Variable(Min = 0, Max = 10)] private partial double Spot { get; }
                    private double Load(Site site) => Lanes.Where(l => l.Site == site).Sum(l => Ship(l));
                }
            }
        }
        """;

    public static string[] Sources(string members) =>
        [
            Frame,
            "using Concave; using Elsewhere; using static System.Math; using Money = decimal; "
                + $"namespace Firm; partial class Outer {{ partial class Model {{\n{members}\n}} }}",
        ];

    public static IEnumerable<Finding> Findings(string members)
    {
        var project = Compiler.Project(Sources(members));
        return AnnotatedModel
            .Read(project.GetTypeByMetadataName("Firm.Outer+Model")!, project, default)
            .Checked.Findings.Where(finding => finding.Rule != Rule.Unused);
    }

    public static T Evaluate<T>(string members, string statements) =>
        Compiler.Evaluate<T>($"var model = new Firm.Outer.Model(); {statements}", null, Sources(members));

    /// <summary>Runs the user's own methods on any values of the variables, as if they were a plan.</summary>
    public static PlanCheck Recheck(object model, Problems.Problem problem, double[] values)
    {
        var recheck = model.GetType().GetMethod("Recheck")!;
        var solution = new Solution(problem, new Outcome(SolveStatus.Stopped, values, 0, 0, "none"));
        return (PlanCheck)
            recheck.Invoke(
                model,
                [
                    Activator.CreateInstance(
                        recheck.GetParameters()[0].ParameterType,
                        BindingFlags.Instance | BindingFlags.NonPublic,
                        null,
                        [solution],
                        null
                    ),
                ]
            )!;
    }
}

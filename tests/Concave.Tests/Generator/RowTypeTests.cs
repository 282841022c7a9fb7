using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Concave.Generator.Emit;
using Concave.Problems;
using Concave.Tests.Support;

namespace Concave.Tests.Generator;

/// <summary>Row types of any accessibility, and what the trimmer is told about them.</summary>
public class RowTypeTests
{
    private const string Members = """
        private readonly Site[] _sites = [new("a"), new("b")];
        [Variable(Min = 1, Max = 4)] private partial double X(Site s);
        [Variable(Min = 2, Max = 4)] private partial double Y(Site s, DayOfWeek day);
        [Cost] private double Total(Site s) => X(s) + Math.Sqrt(2 * Y(s, DayOfWeek.Monday));

        public double[] Read()
        {
            var plan = Solve();
            using var mip = BuildMip();
            var site = new Site("b");
            var pieces = Approximate().Total[site].Functions.Count;
            return [plan.X[site], plan.Y[site, DayOfWeek.Monday], plan.Total[site], mip.X[site].Ub(), pieces];
        }
        """;

    private const string Network = """
        [ConcaveModel]
        public partial class M
        {
            ACCESS record Town(string Name);
            ACCESS record Road(Town From, Town To);
            ACCESS record Trip(Town From, Town To, double Volume);
            private Road[] Roads { get; } = [new(new("a"), new("b")), new(new("b"), new("c"))];
            private Trip[] Trips { get; } = [new(new("a"), new("c"), 9)];

            [Flow(nameof(Road.From), nameof(Road.To))]
            [Carries(nameof(Trips), nameof(Trip.Volume), nameof(Trip.From), nameof(Trip.To))]
            private partial double Traffic(Road road);

            [Cost] private double Total(Road road) => Math.Sqrt(Traffic(road));

            public bool TakesBothRoads() => Solve().TrafficRoutes[Trips[0]].Single().Edges.SequenceEqual(Roads);
        }
        """;

    [Fact]
    public void A_public_model_may_have_an_internal_row_type()
    {
        const string Source = """
            using Concave;

            [ConcaveModel]
            public partial class M
            {
                [Variable(Min = 1, Max = 4)] private partial double X(Site s);
                internal Site[] Sites { get; } = [new("a")];
                [Cost] private double Total(Site s) => X(s);
            }

            internal record Site(string Name);
            """;
        const string Statements = """
            var model = new M();
            var plan = model.Solve();
            return (plan.Objective, model.Recheck(plan).Objective, plan.X.Keys.Single().Name);
            """;
        Assert.Equal((1, 1, "a"), Compiler.Evaluate<(double, double, string)>(Statements, null, Source));
    }

    [Theory]
    [InlineData("public", "internal record Site(string Name);", "", "internal Site")]
    [InlineData("internal", "internal record Site(string Name);", "", "public Site")]
    [InlineData("private", "private record Site(string Name);", "", "public Site")]
    [InlineData("private", "protected record Site(string Name);", "", "public Site")]
    [InlineData("protected", "protected record Site(string Name);", "", "public Site")]
    [InlineData("protected internal", "protected internal record Site(string Name);", "", "public Site")]
    [InlineData("private protected", "private protected record Site(string Name);", "", "public Site")]
    [InlineData("protected", "internal record Site(string Name);", "", "internal Site")]
    [InlineData("public", "", "protected internal record Site(string Name);", "internal Site")]
    [InlineData("internal", "private record Site(string Name);", "", "public Object")]
    [InlineData("public", "", "private record Site(string Name);", "public Object")]
    [InlineData("private", "", "private readonly record struct Site(string Name);", "public Object")]
    [InlineData("public", "", "protected record Site(string Name);", "public Object")]
    public void A_plan_shows_its_rows_as_widely_as_it_can(string access, string beside, string inside, string shown)
    {
        var source = $$"""
            using Concave;
            public partial class Outer
            {
                {{beside}}
                [ConcaveModel] {{access}} partial class M { {{inside}} {{Members}} }
                public static (double[], Type) Run() => (new M().Read(), typeof(M.Plan));
            }
            """;
        var (read, plan) = Compiler.Evaluate<(double[], Type)>("return Outer.Run();", null, source);
        Assert.Equal([1, 2, 3, 4, 1], read);

        var property = plan.GetProperty("X", BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)!;
        var key = property.PropertyType.GenericTypeArguments[0].Name;
        Assert.Equal(shown, $"{(property.GetMethod!.IsPublic ? "public" : "internal")} {key}");
    }

    [Theory]
    [InlineData("(Kind, int)", "(Kind.A, 1)")]
    [InlineData("Box<Kind>", "new(Kind.A)")]
    [InlineData("Box<Kind>.Lid", "new()")]
    [InlineData("Kind[]", "[Kind.A]")]
    public void An_internal_type_may_be_part_of_a_row_type(string type, string row)
    {
        var source = $$"""
            using Concave;
            internal enum Kind { A }
            public record Box<T>(T Content) { public record Lid; }

            [ConcaveModel]
            public partial class M
            {
                internal List<{{type}}> Rows { get; } = [{{row}}];
                [Variable(Min = 3, Max = 4)] private partial double X({{type}} row);
                [Cost] private double Total({{type}} row) => X(row);
            }
            """;
        Assert.Equal(3, Compiler.Evaluate<double>("var m = new M(); return m.Solve().X[m.Rows[0]];", null, source));
    }

    [Theory]
    [InlineData("internal")]
    [InlineData("private")]
    public void Routes_are_read_over_rows_that_are_not_public(string access)
    {
        var source = "using Concave;" + Network.Replace("ACCESS", access);
        Assert.True(Compiler.Evaluate<bool>("return new M().TakesBothRoads();", null, source));
    }

    [Theory]
    [InlineData("Site", "Site")]
    [InlineData("Lane", "Lane Site")]
    [InlineData("(Site, int)", "Site")]
    [InlineData("Order", "Order OrderId")]
    [InlineData("IPlace", "Port")]
    [InlineData("KeyValuePair<Site, int>", "KeyValuePair`2 Site")]
    [InlineData("Box<Site>.Lid", "Lid Site")]
    [InlineData("string", "")]
    public void The_trimmer_is_told_to_keep_what_shows_a_key(string row, string kept)
    {
        var source = $$"""
            using Concave;
            public record Site(string Name, Unrelated Other);
            public record Unrelated(string Name);
            public record Lane(Site From, Site To, double Rate);
            public record OrderId(int Code);
            public record Order(OrderId Id);
            public interface IPlace;
            public record Port(string Name) : IPlace;
            [Obsolete("Gone", error: true)] public record Pier(string Name) : IPlace;
            file class Local { public record Quay(string Name) : IPlace; }
            public class Box<T> { public record Lid(T Id); }

            [ConcaveModel]
            public partial class M
            {
                public List<{{row}}> Rows { get; } = [];
                [Variable(Min = 0, Max = 1)] private partial double X({{row}} row);
            }
            """;
        var plan = Compiler.Evaluate<Type>("return typeof(M.Plan);", null, source);
        var types = plan.GetConstructors(BindingFlags.Instance | BindingFlags.NonPublic)
            .Single()
            .GetCustomAttributes<DynamicDependencyAttribute>()
            .Select(dependency => dependency.Type!.Name);
        Assert.Equal(kept, string.Join(" ", types.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void The_generator_knows_which_properties_name_a_row() =>
        Assert.Equal(Keys.NamingProperties, ReflectedTypes.NamingProperties);
}

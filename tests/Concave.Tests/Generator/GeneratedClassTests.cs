using Concave.Tests.Support;

namespace Concave.Tests.Generator;

public class GeneratedClassTests
{
    private const string Data = """
        Warehouses.Site[] sites = [new("A", 10, 2, 100), new("B", 5, 1, 4)];
        Warehouses.Customer[] customers = [new("C", 9)];
        Warehouses.Lane[] lanes = [new(sites[0], customers[0], 1), new(sites[1], customers[0], 1)];
        Warehouses Model() => new() { Sites = sites, Customers = customers, Lanes = lanes, Exponent = 0.5 };
        """;

    private static readonly string Warehouses = File.ReadAllText(Repository.ExampleModel("warehouses"));

    [Fact]
    public void A_plan_is_read_by_row()
    {
        var read = Evaluate<double[]>(
            """
            var plan = Model().SolveAsync(new() { Gap = 0 }).Result;
            return new[] { plan.Objective, plan.Ship[lanes[0]], plan.Ship[lanes[1] with { }], plan.Building[sites[0]], plan.Haulage.Values.Sum() };
            """
        );
        Assert.Equal([25, 9, 0, 16, 9], read);
    }

    [Fact]
    public void The_mip_can_be_extended_through_its_handles()
    {
        var cost = Evaluate<double>(
            """
            using var mip = Model().BuildMip(0.001);
            mip.Solver.Add(mip.Ship[lanes[1]] >= 4);
            mip.Solver.Solve();
            return mip.TrueObjective();
            """
        );
        Assert.Equal(10 + (2 * Math.Sqrt(5)) + 5 + 2 + 9, cost, 1e-6);
    }

    [Fact]
    public void Pieces_are_read_by_row()
    {
        var (error, between) = Evaluate<(double, double)>(
            "var a = Model().Approximate(0.01).Building[sites[0]]; return (a.Error, a.Functions[0].ValueAt(6.25));"
        );
        Assert.InRange(error, 1e-4, 0.01);
        Assert.InRange(between, 15, 15 * 1.01);
    }

    [Theory]
    [InlineData(
        "sites[1] = sites[1] with { Scale = -1 };",
        "Sites, row 2, column Scale: -1 is outside the declared range (>= 0)."
    )]
    [InlineData("sites[1] = sites[0];", "Sites, row 2, column Name: the key 'A' is already on row 1.")]
    [InlineData(
        "lanes[1] = lanes[1] with { Customer = new(\"D\", 1) };",
        "Lanes, row 2, column Customer: there is no Customers[D]."
    )]
    [InlineData(
        "lanes[0] = lanes[0] with { Customer = new(\"C\", 1) };",
        "Lanes, row 1, column Customer: it differs from Customers[C], which has the same key."
    )]
    [InlineData(
        "lanes[0] = lanes[0] with { Rate = double.NaN };",
        "Lanes, row 1, column Rate: NaN is not a finite number."
    )]
    [InlineData("lanes[1] = null!;", "Lanes, row 2: it is null.")]
    public void Bad_rows_are_named(string change, string message) =>
        Assert.Equal(
            message,
            Assert.Throws<ModelException>(() => Evaluate<object>($"{change} return Model().Solve();")).Message
        );

    [Fact]
    public void Several_indexes_are_read_without_a_tuple()
    {
        var model =
            "model Grid var x[i in 1..2, j in 1..3] in [i * j, 10] cost total = sum(x[i, j] for i in 1..2, j in 1..3)";
        Assert.Equal(
            (6.0, 18.0),
            Compiler.Evaluate<(double, double)>(
                "var plan = new Grid().Solve(); return (plan.X[2, 3], plan.Total);",
                model
            )
        );
    }

    [Theory]
    [InlineData("cost total = 5 + setup(2, x) + 3 * sqrt(x) + 2 * x")]
    [InlineData("cost total = 5 + x * (200 - x) + log(1 + y / 2) + y")]
    [InlineData("gain total = min(3 * x, 10 + x) + 2 * y")]
    [InlineData("cost total = tiers(y, [0: 10, 5: 8]) + 2 * y^0.7 - 0 * x")]
    public void Tables_made_at_compile_time_equal_pieces_made_at_run_time(string objective)
    {
        var model = $"model Fixed var x in [0, 100] var y integer in [0, 50] {objective}";
        Assert.Contains("PieceTables", Compiler.Generate(model).SyntaxTrees.Last().ToString());
        var (tabulated, computed) = Compiler.Evaluate<(Piece[], Piece[])>(
            "Piece[] At(double epsilon) => [.. "
                + "new Fixed().Approximate(epsilon).Total.Functions.SelectMany(f => f.Pieces)]; "
                + "return (At(0.01), At(0.01 + 1e-15));",
            model
        );
        Assert.Equal(computed.Length, tabulated.Length);
        Assert.All(computed.Zip(tabulated), pair =>
            Assert.Equal(pair.First.ValueAt(pair.First.To), pair.Second.ValueAt(pair.First.To), 1e-4)
        );
    }

    [Fact]
    public void A_table_is_used_in_place_of_run_time_work()
    {
        // Only the table covers the declared range; at run time the constraint narrows it.
        var ends = Compiler.Evaluate<(double, double)>(
            "double End(double epsilon) => new Fixed().Approximate(epsilon).Total.Functions[0].To; "
                + "return (End(0.01), Math.Round(End(0.02)));",
            "model Fixed var x in [1, 1e6] cost total = sqrt(x) constraint small: x <= 50"
        );
        Assert.Equal((1e6, 50), ends);
    }

    [Fact]
    public void A_broken_model_still_declares_what_is_known()
    {
        var project = Compiler.Generate(
            Warehouses.Replace("^exponent", "^"),
            $"class Use {{ double Run() {{ {Data} return Model().Solve().Ship[lanes[0]]; }} }}"
        );
        Assert.Empty(Compiler.Complaints(project));
    }

    [Fact]
    public void The_users_own_types_do_not_capture_library_names() =>
        Assert.Equal(
            25,
            Compiler.Evaluate<double>(
                $"{Data} return Model().Solve().Objective;",
                Warehouses,
                "class Expr; class Relation; class Results; namespace Task { class A; }"
            )
        );

    [Fact]
    public void No_declared_name_can_hide_an_inherited_member()
    {
        var inherited = new[] { typeof(Solution), typeof(ModelApproximation), typeof(FixedChargeMip) }.SelectMany(
            type =>
                type.GetMembers()
                    .Where(member =>
                        member.DeclaringType == type
                        && member is not System.Reflection.MethodBase { IsSpecialName: true }
                    )
        );
        Assert.All(inherited, member => Assert.Contains(member.Name, Concave.Generator.Emit.ModelNames.ResultMembers));
    }

    private static T Evaluate<T>(string statements) => Compiler.Evaluate<T>($"{Data} {statements}", Warehouses);
}

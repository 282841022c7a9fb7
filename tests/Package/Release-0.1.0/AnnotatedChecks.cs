using Concave;
using Release.Annotated;

namespace Release;

/// <summary>Models written in C#.</summary>
internal static class AnnotatedChecks
{
    public static void Run()
    {
        Plans();
        Routes();
        Declarations();
    }

    private static void Plans()
    {
        Site[] sites = [new("A", 10, 2, 100), new("B", 5, 1, 4)];
        Customer[] customers = [new("C", 9)];
        Lane[] lanes = [new(sites[0], customers[0], 1), new(sites[1], customers[0], 1)];
        var model = new Warehouses { Sites = sites, Customers = customers, Lanes = lanes };

        Warehouses.Plan plan = model.SolveAsync().Result;
        Expect.Near(25, plan.Objective);
        Expect.Near(9, plan.Ship[lanes[0]]);
        Expect.Near(16, plan.Building[sites[0]]);
        Expect.Near(9, plan.Evaluate(code: () => model.Load(sites[0])));

        PlanCheck check = model.Recheck(plan: plan);
        Expect.True(check.IsFeasible && check.Violations.Count == 0);
        Expect.Near(25, check.Objective);
        Expect.True(model.Approximate().Building[sites[0]].Error <= 0.01001);

        using var mip = model.BuildMip();
        mip.Solver.Solve();
        Expect.Near(9, mip.Ship[lanes[0]].SolutionValue());

        var convex = new Warehouses { Sites = sites, Customers = customers, Lanes = lanes, Exponent = 2 };
        Expect.Contains("Exponent", Expect.Thrown<ModelException>(() => convex.Solve())?.Message ?? "");
    }

    private static void Routes()
    {
        Link[] links = [new("AB", "A", "B", 1), new("CB", "C", "B", 1), new("AC", "A", "C", 5)];
        Demand[] demands = [new("A", "C", 9)];
        var plan = new Backbone { Links = links, Demands = demands }.Solve();
        Expect.Equal(links[2], plan.TrafficRoutes[demands[0]].Single().Edges.Single());
        Expect.Near(15, plan.Objective);
    }

    private static void Declarations()
    {
        var kinds = new Kinds().Solve(new() { Gap = 1e-7 });
        Expect.Near(3 + 2 + 7 + 1 + 40, kinds.Fleet);
        Expect.Near(70 + 800, kinds.Quoted + kinds.Discounted);
        Expect.Near(100, kinds.Carried[Mode.Rail]);
        Expect.Near(1, kinds.Rent);
        Expect.Near(125, new Lots().Solve().Objective);
        Expect.Near(25, new Advertising().Solve().Audience);
    }
}

using Concave;
using Examples.Annotated;
using FromFile = MyPlanner.Warehouses;

// A user's program, which .ci/packages builds on the packed library: one model in both languages, on the same data.
Site[] sites = [new("Leeds", 9000, 310, 900), new("Daventry", 12000, 280, 600)];
Customer[] customers = [new("London", 520), new("Newcastle", 130)];
Lane[] lanes =
[
    new(sites[0], customers[0], 104),
    new(sites[0], customers[1], 52),
    new(sites[1], customers[0], 44),
    new(sites[1], customers[1], 117),
];

var siteRows = sites.ToDictionary(
    site => site,
    site => new FromFile.Site(site.Name, site.Opening, site.Scale, site.Capacity)
);
var customerRows = customers.ToDictionary(
    customer => customer,
    customer => new FromFile.Customer(customer.Name, customer.Demand)
);
var expected = new FromFile
{
    Sites = [.. siteRows.Values],
    Customers = [.. customerRows.Values],
    Lanes = [.. lanes.Select(lane => new FromFile.Lane(siteRows[lane.Site], customerRows[lane.Customer], lane.Rate))],
}.Solve();

var model = new Warehouses
{
    Sites = sites,
    Customers = customers,
    Lanes = lanes,
};
var plan = model.Solve(new SolveOptions { Gap = 0.001, TimeLimit = TimeSpan.FromSeconds(30) });
Console.WriteLine(
    $"{plan.Status} {plan.Objective} {plan.Bound} {plan.Gap} {plan.Ship[lanes[0]]} {plan.Building[sites[0]]}"
);

var agree =
    plan.Status == SolveStatus.Solved
    && expected.Status == SolveStatus.Solved
    && Math.Abs((plan.Objective / expected.Objective) - 1) <= 0.001;
Console.WriteLine($"The model file gives {expected.Objective}, so the two {(agree ? "agree" : "differ")}.");
return agree ? 0 : 1;

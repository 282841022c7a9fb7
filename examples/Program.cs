using Concave;
using Examples;

// The class Warehouses and its records are generated from warehouses/warehouses.concave.
Warehouses.Site[] sites = [new("Leeds", Opening: 9000, Scale: 310, Capacity: 900), new("Daventry", 12000, 280, 1200)];
Warehouses.Customer[] customers = [new("London", Demand: 520), new("Newcastle", 130)];
Warehouses.Lane[] lanes =
[
    new(sites[0], customers[0], Rate: 104),
    new(sites[0], customers[1], 52),
    new(sites[1], customers[0], 44),
    new(sites[1], customers[1], 117),
];

var model = new Warehouses
{
    Sites = sites,
    Customers = customers,
    Lanes = lanes,
};
var plan = model.Solve(new SolveOptions { Gap = 0.001, TimeLimit = TimeSpan.FromSeconds(30) });

Console.WriteLine($"{plan.Status}: cost {plan.Objective:F0}, and no plan costs less than {plan.Bound:F0}");
foreach (var (lane, amount) in plan.Ship.Where(entry => entry.Value > 0))
{
    Console.WriteLine($"{lane.Site.Name} ships {amount} to {lane.Customer.Name}");
}

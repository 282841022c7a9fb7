namespace Concave.Benchmarks.Instances;

/// <summary>Seeded data for the example models.</summary>
internal static class Families
{
    /// <summary>
    /// Sites and customers at random in the unit square. Each site can hold two to six times its share of the demand.
    /// </summary>
    public static Instance Warehouses(int sites, int customers, int seed)
    {
        var random = new Random(seed);
        var demands = Enumerable.Range(0, customers).Select(_ => random.Next(5, 36)).ToList();
        var rows = Enumerable
            .Range(0, sites)
            .Select(j =>
            {
                var opening = random.Next(50, 201);
                var scale = random.Between(15, 45);
                var capacity = random.Between(2, 6) * demands.Sum() / sites;
                return $"S{j},{opening},{scale:F2},{capacity:F0}";
            });
        return Served(
            new Instance("warehouses").Table("Sites", "name,opening,scale,capacity", rows),
            random,
            sites,
            demands
        );
    }

    /// <summary>As <see cref="Warehouses"/>, with no capacities and an exponent for each site.</summary>
    public static Instance Depots(int sites, int customers, int seed, int decimals = 3)
    {
        var random = new Random(seed);
        var demands = Enumerable.Range(0, customers).Select(_ => random.Next(5, 36)).ToList();
        var rows = Enumerable
            .Range(0, sites)
            .Select(j => $"S{j},{random.Next(50, 201)},{random.Between(15, 45):F2},{random.Between(0.5, 0.7):F2}");
        return Served(
            new Instance("depots").Table("Sites", "name,opening,scale,exponent", rows),
            random,
            sites,
            demands,
            decimals
        );
    }

    /// <summary>Each plant has up to half as much again as its share of the demand.</summary>
    public static Instance Transport(int plants, int markets, int seed)
    {
        var random = new Random(seed);
        var demands = Enumerable.Range(0, markets).Select(_ => random.Next(10, 61)).ToList();
        return new Instance("transport")
            .Table("Markets", "name,demand", demands.Select((demand, i) => $"M{i},{demand}"))
            .Table(
                "Plants",
                "name,supply",
                Enumerable
                    .Range(0, plants)
                    .Select(j => $"P{j},{Math.Ceiling(random.Between(1, 1.5) * demands.Sum() / plants)}")
            )
            .Table(
                "Lanes",
                "plant,market,scale",
                from j in Enumerable.Range(0, plants)
                from i in Enumerable.Range(0, markets)
                select $"P{j},M{i},{random.Between(3, 20):F2}"
            );
    }

    /// <summary>Half the suppliers offer each item, at prices up to 15% apart, and each has four price tiers.</summary>
    public static Instance Purchasing(int suppliers, int items, int seed)
    {
        var random = new Random(seed);
        var needs = Enumerable.Range(0, items).Select(_ => random.Next(20, 201)).ToList();
        var offers =
            from i in Enumerable.Range(0, items)
            let price = random.Between(2, 30)
            from j in Enumerable.Range(0, suppliers).OrderBy(_ => random.Next()).Take(Math.Max(3, suppliers / 2))
            let quoted = price * random.Between(0.9, 1.15)
            let stock = Math.Ceiling(needs[i] * random.Between(0.4, 1.2))
            select $"V{j},I{i},{quoted:F2},{stock}";
        return new Instance("purchasing")
            .Table("Items", "name,need", needs.Select((need, i) => $"I{i},{need}"))
            .Table("Suppliers", "name,fee", Enumerable.Range(0, suppliers).Select(j => $"V{j},{random.Next(50, 401)}"))
            .Table("Offers", "supplier,item,price,stock", offers)
            .Table("Breaks", "supplier,spend,factor", Enumerable.Range(0, suppliers).SelectMany(Breaks));

        IEnumerable<string> Breaks(int supplier)
        {
            var spend = 0;
            var factor = 1.0;
            for (var k = 0; k < 4; k++)
            {
                yield return $"V{supplier},{spend},{factor:F2}";
                spend += 100 * random.Next(items / 2, (2 * items) + 1);
                factor -= random.Between(0.03, 0.1);
            }
        }
    }

    public static Instance LotSizing(int periods, int seed)
    {
        var random = new Random(seed);
        var rows = Enumerable
            .Range(0, periods)
            .Select(t =>
                $"W{t},{random.Next(121)},{random.Next(80, 301)},{random.Between(6, 10):F2},{random.Between(0.3, 1):F2}"
            );
        return new Instance("lotsizing").Table("Periods", "name,demand,changeover,scale,holding", rows);
    }

    public static Instance Advertising(int channels, int seed)
    {
        var random = new Random(seed);
        var rows = Enumerable.Range(0, channels).Select(i => $"A{i},{random.Next(50, 901)},{random.Next(10, 301)}");
        return new Instance("advertising").Table("Channels", "name,reach,saturation", rows);
    }

    public static double Between(this Random random, double low, double high) =>
        low + ((high - low) * random.NextDouble());

    private static Instance Served(Instance instance, Random random, int sites, List<int> demands, int decimals = 3)
    {
        var at = Enumerable
            .Range(0, sites + demands.Count)
            .Select(_ => (X: random.NextDouble(), Y: random.NextDouble()))
            .ToList();
        var lanes =
            from j in Enumerable.Range(0, sites)
            from i in Enumerable.Range(0, demands.Count)
            let distance = double.Hypot(at[j].X - at[sites + i].X, at[j].Y - at[sites + i].Y)
            select $"S{j},C{i},{Math.Round(10 * distance, decimals)}";
        return instance
            .Table("Customers", "name,demand", demands.Select((demand, i) => $"C{i},{demand}"))
            .Table("Lanes", "site,customer,rate", lanes);
    }
}

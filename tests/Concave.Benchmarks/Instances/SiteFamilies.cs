namespace Concave.Benchmarks.Instances;

/// <summary>Seeded data for the models in which each customer is served by one site, in the unit square.</summary>
internal static class SiteFamilies
{
    /// <summary>Each site holds three to eight times its share of the demand, and a fifth of them may open.</summary>
    public static Instance Sourcing(int sites, int customers, int seed)
    {
        var random = new Random(seed);
        var demands = Enumerable.Range(0, customers).Select(_ => random.Next(5, 36)).ToList();
        var siteAt = Point.Scatter(random, sites);
        var customerAt = Point.Scatter(random, customers);
        var siteRows =
            from j in Enumerable.Range(0, sites)
            let opening = random.Next(50, 201)
            let scale = random.Between(15, 45)
            let capacity = random.Between(3, 8) * demands.Sum() / sites
            select $"S{j},{opening},{scale:F2},{capacity:F0}";
        var lanes =
            from j in Enumerable.Range(0, sites)
            from i in Enumerable.Range(0, customers)
            select $"S{j},C{i},{Rate(siteAt[j], customerAt[i]) * demands[i]:F2}";
        return new Instance("sourcing")
            .Table("Sites", "name,opening,scale,capacity", siteRows)
            .Table("Customers", "name,demand", demands.Select((demand, i) => $"C{i},{demand}"))
            .Table("Lanes", "site,customer,charge", lanes)
            .Table("Parameters", "name,value", [$"most,{sites / 5}"]);
    }

    /// <summary>The standard deviation of a store's demand is 10 to 80% of its mean.</summary>
    public static Instance Inventory(int centres, int stores, int seed)
    {
        var random = new Random(seed);
        var centreAt = Point.Scatter(random, centres);
        var storeAt = Point.Scatter(random, stores);
        var storeRows =
            from i in Enumerable.Range(0, stores)
            let mean = random.Next(5, 36)
            let deviation = mean * random.Between(0.1, 0.8)
            select $"C{i},{mean},{deviation * deviation:F2}";
        var centreRows =
            from j in Enumerable.Range(0, centres)
            let rent = random.Next(50, 201)
            let cycle = random.Between(15, 30)
            let safety = random.Between(10, 25)
            select $"S{j},{rent},{cycle:F2},{safety:F2}";
        var lanes =
            from j in Enumerable.Range(0, centres)
            from i in Enumerable.Range(0, stores)
            select $"S{j},C{i},{Rate(centreAt[j], storeAt[i])}";
        return new Instance("inventory")
            .Table("Stores", "name,demand,variance", storeRows)
            .Table("Centres", "name,rent,cycle,safety", centreRows)
            .Table("Lanes", "centre,store,rate", lanes);
    }

    private static double Rate(Point site, Point customer) => Math.Round(10 * site.DistanceTo(customer), 3);
}

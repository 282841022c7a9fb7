namespace Concave.Engines.Facility;

/// <summary>
/// The greedy algorithm of Jain, Mahdian and Saberi (2002). Every unconnected customer's budget rises at the same rate.
/// It offers each facility what its budget exceeds the distance by; a connected customer offers what it would save by
/// moving. A facility opens when the offers pay for it, and a customer connects when its budget reaches an open one.
/// </summary>
internal static class BudgetGreedy
{
    public static HashSet<int> Open(ClassicalProblem problem, CancellationToken stop)
    {
        var customers = Enumerable.Range(0, problem.Demands.Length).ToArray();
        var nearestFirst = Array.ConvertAll(problem.Distances, distances =>
            customers.OrderBy(customer => distances[customer]).ToArray()
        );
        var open = new HashSet<int>();
        var isConnected = new bool[customers.Length];
        var nearestOpen = Array.ConvertAll(customers, _ => double.PositiveInfinity);
        while (isConnected.Contains(false))
        {
            stop.ThrowIfCancellationRequested();
            var (paidAt, next) = Enumerable
                .Range(0, problem.Count)
                .Where(facility => !open.Contains(facility))
                .Select(facility => (PaidAt(facility), facility))
                .Append((double.PositiveInfinity, -1))
                .Min();
            var reachedAt = customers.Where(customer => !isConnected[customer]).Min(customer => nearestOpen[customer]);
            if (paidAt < reachedAt)
            {
                open.Add(next);
                nearestOpen = [.. nearestOpen.Zip(problem.Distances[next], Math.Min)];
            }

            Array.ForEach(customers, customer =>
                isConnected[customer] |= nearestOpen[customer] <= Math.Min(paidAt, reachedAt)
            );
        }

        return open;

        // The budget at which the offers to a facility first pay for it.
        double PaidAt(int facility)
        {
            var distances = problem.Distances[facility];
            var unpaid = problem.Opening(facility);
            var rate = 0.0;
            var time = double.PositiveInfinity;
            foreach (var customer in customers)
            {
                unpaid -= isConnected[customer]
                    ? problem.Demands[customer] * Math.Max(0, nearestOpen[customer] - distances[customer])
                    : 0;
            }

            if (unpaid <= 0)
            {
                return double.MinValue;
            }

            foreach (var customer in nearestFirst[facility])
            {
                if (!isConnected[customer] && distances[customer] < time)
                {
                    unpaid = unpaid + (problem.Demands[customer] * distances[customer]);
                    rate = rate + problem.Demands[customer];
                    time = unpaid / rate;
                }
            }

            return time;
        }
    }
}

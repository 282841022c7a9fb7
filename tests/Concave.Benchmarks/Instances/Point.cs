namespace Concave.Benchmarks.Instances;

/// <summary>A place in the unit square.</summary>
internal readonly record struct Point(double X, double Y)
{
    public static List<Point> Scatter(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Point(random.NextDouble(), random.NextDouble()))];

    public double DistanceTo(Point other) => double.Hypot(X - other.X, Y - other.Y);

    /// <summary>The numbers of some places, from the nearest to the farthest.</summary>
    public IEnumerable<int> Nearest(IReadOnlyList<Point> places) =>
        places.Select(DistanceTo).Index().OrderBy(place => place.Item).Select(place => place.Index);
}

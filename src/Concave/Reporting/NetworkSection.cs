using Concave.Problems;

namespace Concave.Reporting;

/// <summary>A drawing of each flow's network, in which an edge is as wide as its load.</summary>
internal static class NetworkSection
{
    private const int MostNodes = 600,
        MostNamed = 100,
        MostIdleEdges = 400,
        MostEdges = 3000;
    private const double Width = 900,
        Height = 520,
        Margin = 50;

    public static IEnumerable<Html> Of(Solution solution) =>
        solution.Problem.Flows.Where(flow => flow.Nodes.Count > 0).Select(flow => Section(flow, solution.Values));

    private static Html Section(Flow flow, double[] values)
    {
        var drawing =
            flow.Nodes.Count > MostNodes
                ? Html.Of($"<p>With {flow.Nodes.Count} nodes, it is too large to draw.</p>")
                : Draw(flow, values);
        return Html.Of(
            $"""
            <h2>The network of {flow.Name}</h2>
            {drawing}
            """
        );
    }

    private static Html Draw(Flow flow, double[] values)
    {
        double Load(int edge) => values[flow.Loads.Start + edge];
        var all = Enumerable.Range(0, flow.Edges.Length).ToList();
        var used = all.FindAll(edge => Load(edge) > 0);
        var idle = all.FindAll(edge => !(Load(edge) > 0));
        var drawn = used.OrderByDescending(Load).Take(MostEdges).ToList();
        var faint = idle.Count <= MostIdleEdges ? idle : [];
        var places = GraphLayout
            .Of(flow.Nodes.Count, [.. used.Concat(faint).Select(edge => flow.Edges[edge])])
            .Select(place =>
                (X: Margin + (place.X * (Width - (2 * Margin))), Y: Margin + (place.Y * (Height - (2 * Margin))))
            )
            .ToArray();

        Html Line(int edge, string style, double width)
        {
            var (tail, head) = flow.Edges[edge];
            var link = flow.IsTwoWay ? "–" : "→";
            var about = $"{flow.NodeName(tail)} {link} {flow.NodeName(head)}: {Figures.Grouped(Load(edge))}";
            var from = places[tail];
            var to = places[head];
            var arrow = flow.IsTwoWay || !(Load(edge) > 0) ? Html.None : Arrow(from, to);
            return Html.Of(
                $"""
                <line class="{style}" x1="{from.X}" y1="{from.Y}" x2="{to.X}" y2="{to.Y}" stroke-width="{width}">
                <title>{about}</title>
                </line>{arrow}
                """
            );
        }

        var idleLines = faint.Select(edge => Line(edge, "idle", 1));
        var usedLines = drawn.Select(edge => Line(edge, "used", 1 + (9 * Load(edge) / Load(drawn[0]))));
        var nodes = places.Select(
            (place, node) => Node(place, flow.NodeName(node), isNamed: places.Length <= MostNamed)
        );
        const string Legend = "A wider line carries more; point at one to see its load. Places are schematic.";
        return Html.Of(
            $"""
            <p class="note">{used.Count} of {all.Count} edges are used. {Legend}</p>
            <svg viewBox="0 0 {Width} {Height}" role="img" aria-label="The network of {flow.Name}">
            {idleLines}
            {usedLines}
            {nodes}
            </svg>
            {Html.Cut(drawn.Count, used.Count, "used edges, the busiest")}
            """
        );
    }

    private static Html Arrow((double X, double Y) from, (double X, double Y) to)
    {
        var x = (0.4 * from.X) + (0.6 * to.X);
        var y = (0.4 * from.Y) + (0.6 * to.Y);
        var angle = double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X));
        return Html.Of($"""<path class="node" d="M-7,-7 7,0 -7,7z" transform="translate({x} {y}) rotate({angle})"/>""");
    }

    private static Html Node((double X, double Y) place, string name, bool isNamed)
    {
        var label = isNamed
            ? Html.Of($"""<text class="name" x="{place.X}" y="{place.Y - 9}" text-anchor="middle">{name}</text>""")
            : Html.None;
        return Html.Of(
            $"""<circle class="node" cx="{place.X}" cy="{place.Y}" r="4"><title>{name}</title></circle>{label}"""
        );
    }
}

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
        solution
            .Problem.Flows.Where(flow => flow.Nodes.Count > 0)
            .Select(flow =>
                Html.Of(
                    $"<h2>The network of {flow.Name}</h2>{(flow.Nodes.Count > MostNodes ? Html.Of($"<p>With {flow.Nodes.Count} nodes, it is too large to draw.</p>") : Draw(flow, solution.Values))}"
                )
            );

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
            var about =
                $"{flow.NodeName(tail)} {(flow.IsTwoWay ? "–" : "→")} {flow.NodeName(head)}: {Figures.Grouped(Load(edge))}";
            var from = places[tail];
            var to = places[head];
            var arrow =
                flow.IsTwoWay || !(Load(edge) > 0)
                    ? Html.None
                    : Html.Of(
                        $"<path class=\"node\" d=\"M-7,-7 7,0 -7,7z\" transform=\"translate({(0.4 * from.X) + (0.6 * to.X)} {(0.4 * from.Y) + (0.6 * to.Y)}) rotate({double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X))})\"/>"
                    );
            return Html.Of(
                $"<line class=\"{style}\" x1=\"{from.X}\" y1=\"{from.Y}\" x2=\"{to.X}\" y2=\"{to.Y}\" stroke-width=\"{width}\"><title>{about}</title></line>{arrow}"
            );
        }

        var nodes = places.Select(
            (place, node) =>
                Html.Of(
                    $"<circle class=\"node\" cx=\"{place.X}\" cy=\"{place.Y}\" r=\"4\"><title>{flow.NodeName(node)}</title></circle>{(places.Length > MostNamed ? Html.None : Html.Of($"<text class=\"name\" x=\"{place.X}\" y=\"{place.Y - 9}\" text-anchor=\"middle\">{flow.NodeName(node)}</text>"))}"
                )
        );
        return Html.Of(
            $"""
            <p class="note">{used.Count} of {all.Count} edges are used. A wider line carries more; point at one to see its load. Places are schematic.</p>
            <svg viewBox="0 0 {Width} {Height}" role="img" aria-label="The network of {flow.Name}">
            {faint.Select(edge => Line(edge, "idle", 1))}{drawn.Select(edge =>
                Line(edge, "used", 1 + (9 * Load(edge) / Load(drawn[0])))
            )}{nodes}
            </svg>{Html.Cut(drawn.Count, used.Count, "used edges, the busiest")}
            """
        );
    }
}

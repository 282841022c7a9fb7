namespace Concave.Data.Sources;

/// <summary>A table with one key down the side, the other along the top, and the values between them.</summary>
/// <param name="Corner">The column that holds the labels of the rows.</param>
/// <param name="Down">The key down the side.</param>
/// <param name="Across">The key along the top.</param>
/// <param name="Value">The column that the cells give.</param>
internal sealed record MatrixLayout(int Corner, Axis Down, Axis Across, string Value)
{
    // Better than a list with one known header, which is what the corner looks like, and worse than one with two.
    private const double Score = 1.5;

    public static SheetLayout? Find(IReadOnlyList<TopRow> top, MatrixForm form)
    {
        var widestAbove = 0;
        for (var place = 0; place + 1 < top.Count; place++)
        {
            var header = top[place];
            var corner = Array.FindIndex(top[place + 1].Cells, cell => cell.Length > 0);
            var across = header.Cells.Skip(corner + 1).Where(cell => cell.Length > 0).Distinct().ToList();
            var down = top.Skip(place + 1).Select(row => row.Cells.ElementAtOrDefault(corner) ?? "").ToList();
            var cornerText = header.Cells.ElementAtOrDefault(corner) ?? "";

            // A title is narrower than the header, and the header is no narrower than the rows.
            var standsOnTop =
                widestAbove <= Math.Max(2, across.Count - 1) && top[place + 1].Filled <= header.Filled + 1;

            // Where the corner is merged downwards, the labels are in the last of its rows.
            standsOnTop &= !top[place + 1].ContinuesAbove(corner);
            var isList = across.Exists(label =>
                new[] { form.First.Name, form.Second.Name, form.Value }.Any(name => Headers.Matches(label, name))
            );
            MatrixLayout[] both =
                standsOnTop && !isList
                    ?
                    [
                        new(corner, form.First, form.Second, form.Value),
                        new(corner, form.Second, form.First, form.Value),
                    ]
                    : [];
            if (
                both.Where(way => way.Fits(cornerText, across, down[0]))
                    .GroupBy(way => across.Count(way.Across.Accepts) + down.Count(way.Down.Accepts))
                    .MaxBy(ways => ways.Key) is
                { } best
            )
            {
                return Choose(new(header, (Score, across.Count)), [.. best], cornerText, form);
            }

            widestAbove = Math.Max(widestAbove, header.Cells.Distinct().Count(cell => cell.Length > 0));
        }

        return null;
    }

    /// <summary>Where the labels fit both ways round, the corner says what runs down the side.</summary>
    private static SheetLayout Choose(SheetLayout layout, List<MatrixLayout> ways, string cornerText, MatrixForm form)
    {
        var side = cornerText.Split('\\', '/')[0];
        var named = ways.Find(way => Headers.Matches(side, way.Down.Name))
            ?? ways.Find(way => way.Down.Table is { } table && Headers.Matches(side, table));

        // Between the rows of one table, as for distances, the custom is that the first key runs down the side.
        var isWithinOneTable = form.First.Table is not null && form.First.Table == form.Second.Table;
        if (named is not null || ways.Count == 1 || isWithinOneTable)
        {
            return layout with { Matrix = named ?? ways[0] };
        }

        var cause =
            $"the rows of this matrix could be '{form.First.Name}' or '{form.Second.Name}'. "
            + "Write which in its top left cell";
        return layout with { Fault = (layout.Header!.Number, cause) };
    }

    // A known row's name in the corner shows a list that has lost its header.
    private bool Fits(string cornerText, List<string> across, string firstDown) =>
        across.Count > 0
        && 2 * across.Count(Across.Accepts) >= across.Count
        && Down.Accepts(firstDown)
        && (Down.Table is null || cornerText.Length == 0 || !Down.Accepts(cornerText));
}

using Concave.Functions;

namespace Concave.Data.Sources;

/// <summary>
/// Where a table's header stands among titles and empty rows, and whether the table is a list or a matrix.
/// </summary>
/// <param name="Header">The header; null where there are no rows.</param>
/// <param name="Fit">How well it matches the declaration, and then how wide it is. It picks among separators.</param>
internal sealed record SheetLayout(TopRow? Header, (double Score, int Width) Fit)
{
    private const int TopRows = 50;

    public MatrixLayout? Matrix { get; init; }

    /// <summary>The number of the header's last row.</summary>
    public int HeaderEnd { get; init; } = Header?.Number ?? 0;

    /// <summary>Why the table cannot be read: a row, or 0 for the whole sheet, and the cause.</summary>
    public (int Row, string Cause)? Fault { get; init; }

    /// <summary>Looks at the first rows of a grid, and disposes of it.</summary>
    public static SheetLayout Find(IGrid grid, Wanted table)
    {
        var (top, isCut) = ReadTop(grid);
        if (top.Count == 0)
        {
            return new(null, (-1, 0))
            {
                Fault = (
                    0,
                    isCut
                        ? "it is not valid CSV. Look for a quotation mark that is not closed"
                        : "it is empty, but needs a row of headers"
                ),
            };
        }

        int Named(TopRow row) => table.Columns.Count(column => row.Cells.Any(cell => Headers.Matches(cell, column)));
        var header = top.MaxBy(Named)!;
        var named = Named(header);
        if (named < 2 && table.Matrix is { } form && MatrixLayout.Find(top, form) is { } matrix)
        {
            return matrix;
        }

        // With no known name in sight, the widest row gives the most useful suggestions.
        header = named > 0 ? header : top.MaxBy(row => row.Filled)!;
        if (named < table.Columns.Count && UnreadableHeader(header) is { } cause)
        {
            return new(header, (named, header.Cells.Length)) { Fault = (header.Number, cause) };
        }

        var place = top.IndexOf(header);
        var layout = new SheetLayout(header, (named, header.Cells.Length))
        {
            HeaderEnd = LastRowOf(header, top.Skip(place + 1), table),
        };
        if (named == 0)
        {
            var names = string.Join(" or ", table.Columns.Select(column => $"'{column}'"));
            return layout with
            {
                Fault = (header.Number, $"no row of headers names {names}{Suggestion(header, table)}"),
            };
        }

        var hasDataAbove =
            place > 0
            && place + 1 < top.Count
            && top[place - 1].Number + 1 == header.Number
            && AreAlike(top[place - 1], top[place + 1]);
        const string Misplaced =
            "it looks like data, but stands above the headers. "
            + "Move it below them or, if it is a title, leave an empty row after it";
        return hasDataAbove ? layout with { Fault = (header.Number - 1, Misplaced) } : layout;
    }

    /// <summary>
    /// The rows under the header, or null after reporting why there are none. It takes over the grid.
    /// </summary>
    public IRowCursor? Open(string source, IGrid grid, Notation notation, DataErrors errors)
    {
        if (Fault is var (row, cause))
        {
            errors.Add(row == 0 ? source : DataErrors.Place(source, row, null), cause);
            grid.Dispose();
            return null;
        }

        var rows = new ListCursor(source, grid, Header!, HeaderEnd, notation);
        return Matrix is null ? rows : new MatrixCursor(rows, Matrix);
    }

    /// <summary>The number of the last row that only continues a header whose names are merged downwards.</summary>
    private static int LastRowOf(TopRow header, IEnumerable<TopRow> below, Wanted table)
    {
        var named = Enumerable
            .Range(0, header.Cells.Length)
            .Where(column => table.Columns.Any(name => Headers.Matches(header.Cells[column], name)))
            .ToList();
        bool Reaches(TopRow row, int column) => header.Extents[column].Bottom >= row.Number;
        bool IsEmpty(TopRow row, int column) => string.IsNullOrEmpty(row.Cells.ElementAtOrDefault(column));
        bool Continues(TopRow row) =>
            named.Exists(column => Reaches(row, column))
            && named.TrueForAll(column => Reaches(row, column) || IsEmpty(row, column));
        return below.TakeWhile(Continues).LastOrDefault(header).Number;
    }

    /// <summary>The fault of a header without a value, which may be that of a column that seems absent.</summary>
    private static string? UnreadableHeader(TopRow header)
    {
        var column = Array.FindIndex(header.Stored, cell => cell.Fault is not null);
        return column < 0
            ? null
            : $"the header in {CellReference.Show(header.Number, column)} is unknown, as {header.Stored[column].Fault}";
    }

    private static string Suggestion(TopRow header, Wanted table) =>
        table.Columns.FirstOrDefault(column => Spelling.DidYouMean(column, header.Cells).Length > 0) is { } near
            ? $". Is a header here a misspelling of '{near}'? If so, correct it"
            : "";

    private static bool AreAlike(TopRow above, TopRow data)
    {
        static List<(int Column, bool IsNumber)> Kinds(TopRow row) =>
            [
                .. row
                    .Cells.Index()
                    .Where(cell => cell.Item.Length > 0)
                    .Select(cell => (cell.Index, NumberText.Read(cell.Item).IsNumber)),
            ];
        return Kinds(above).SequenceEqual(Kinds(data)) && Kinds(data).Exists(kind => kind.IsNumber);
    }

    private static (List<TopRow> Rows, bool IsCut) ReadTop(IGrid grid)
    {
        var top = new List<TopRow>();
        try
        {
            while (top.Count < TopRows && grid.Read())
            {
                if (grid.Filled() > 0)
                {
                    top.Add(new(grid));
                }
            }

            return (top, false);
        }
        catch (ModelException)
        {
            // Quotes make no sense under the wrong separator. Under the right one, the fault is met again when the rows
            // are read.
            return (top, true);
        }
        finally
        {
            grid.Dispose();
        }
    }
}

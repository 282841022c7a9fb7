using Concave.Benchmarks.Measuring;
using Concave.Benchmarks.Storing;

namespace Concave.Benchmarks.Writing;

/// <summary>A part of the page that is written from results. The trials in its cells are what gets run.</summary>
/// <param name="marker">The name of its place on the page.</param>
internal abstract class Exhibit(string marker)
{
    private readonly List<Cell[]> _rows = [];

    public string Marker => marker;

    public IEnumerable<Trial> Trials => _rows.SelectMany(TrialsOf);

    public void Add(params Cell[] row) => _rows.Add(row);

    /// <summary>Markdown for every row that has a stored measurement.</summary>
    public string Write(ResultStore store)
    {
        var rows = _rows
            .Where(row => TrialsOf(row).Any(IsMeasured))
            .Select(row => Array.ConvertAll(row, cell => cell.Show(store)))
            .ToList();
        return rows.Count == 0 ? "Not measured yet." : Write(rows);

        bool IsMeasured(Trial trial) => trial.Solver.Role != Role.Literature && store.Find(trial.Key) is not null;
    }

    protected abstract string Write(List<string[]> rows);

    private static IEnumerable<Trial> TrialsOf(Cell[] row) => row.SelectMany(cell => cell.Trials);
}

/// <summary>A table whose first column names the row.</summary>
internal sealed class Table(string marker, params string[] columns) : Exhibit(marker)
{
    protected override string Write(List<string[]> rows)
    {
        string[] alignments = ["---", .. columns.Skip(1).Select(_ => "---:")];
        string[][] lines = [columns, alignments, .. rows];
        return string.Join('\n', lines.Select(cells => $"| {string.Join(" | ", cells)} |"));
    }
}

/// <summary>A sentence that lists its rows.</summary>
internal sealed class Sentence(string marker, string opening) : Exhibit(marker)
{
    protected override string Write(List<string[]> rows) =>
        $"{opening}: {string.Join(", ", rows.Select(cells => string.Join(' ', cells)))}.";
}

namespace Concave.Benchmarks.Storing;

/// <summary>The current result of each run. As text, each is a line, sorted so that a diff is easy to read.</summary>
internal sealed class ResultStore
{
    private readonly Dictionary<ResultKey, Result> _results = [];

    public IReadOnlyCollection<string> CaseNames => [.. _results.Keys.Select(key => key.Case).Distinct()];

    public static ResultStore Parse(string text)
    {
        var store = new ResultStore();
        var lines = text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var line in lines.Where(line => line != ResultLine.Header))
        {
            var (key, result) = ResultLine.Parse(line);
            store.Put(key, result);
        }

        return store;
    }

    public Result? Find(ResultKey key) => _results.GetValueOrDefault(key);

    /// <summary>All the results for one model with the same data.</summary>
    public IEnumerable<KeyValuePair<ResultKey, Result>> OnInput(string input) =>
        _results.Where(entry => entry.Value.Input == input);

    public void Put(ResultKey key, Result result) => _results[key] = result;

    public void KeepOnly(IEnumerable<ResultKey> keys)
    {
        foreach (var key in _results.Keys.Except(keys).ToList())
        {
            _results.Remove(key);
        }
    }

    public override string ToString()
    {
        var lines = _results.Select(entry => ResultLine.Write(entry.Key, entry.Value)).Order(StringComparer.Ordinal);
        return string.Join('\n', lines.Prepend(ResultLine.Header)) + '\n';
    }
}

namespace Concave.Generator.Emit;

/// <summary>Hands out identifiers that differ from each other and from those already taken.</summary>
internal sealed class NameScope(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken];

    public bool Has(string name) => _taken.Contains(name);

    /// <summary>The name itself if it is free, then with the suffix, then with a number.</summary>
    public string Claim(string name, string suffix = "")
    {
        var free =
            _taken.Add(name) ? name
            : _taken.Add(name + suffix) ? name + suffix
            : null;
        for (var number = 2; free is null; number++)
        {
            free = _taken.Add(name + suffix + number) ? name + suffix + number : null;
        }

        return CSharp.Escape(free);
    }
}

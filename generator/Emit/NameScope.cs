namespace Concave.Generator.Emit;

/// <summary>Hands out identifiers that differ from each other and from those already taken.</summary>
internal sealed class NameScope(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken];

    public bool Has(string name) => _taken.Contains(name);

    /// <summary>The name itself if it is free, then with the suffix, then with a number.</summary>
    public string Claim(string name, string suffix = "")
    {
        if (_taken.Add(name))
        {
            return CSharp.Escape(name);
        }

        var candidate = name + suffix;
        for (var number = 2; !_taken.Add(candidate); number++)
        {
            candidate = name + suffix + number;
        }

        return CSharp.Escape(candidate);
    }
}

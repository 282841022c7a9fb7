namespace Concave.Numerics;

/// <summary>Numbered things in groups that can be joined (union-find).</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _leaders = [.. Enumerable.Range(0, count)];

    public void Join(ReadOnlySpan<int> members)
    {
        foreach (var member in members)
        {
            _leaders[Leader(member)] = Leader(members[0]);
        }
    }

    /// <summary>The one member that stands for a member's group.</summary>
    public int Leader(int member)
    {
        while (_leaders[member] != member)
        {
            _leaders[member] = _leaders[_leaders[member]];
            member = _leaders[member];
        }

        return member;
    }
}

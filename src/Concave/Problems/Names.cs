namespace Concave.Problems;

/// <summary>The user's names for numbered things. Names are made on demand, as few are ever shown.</summary>
internal sealed class Names
{
    private readonly List<Block> _blocks = [];

    public IReadOnlyList<Block> Blocks => _blocks;

    public int Count => _blocks is [.., var last] ? last.Start + last.Count : 0;

    public string this[int number] => BlockOf(number).Label(number - BlockOf(number).Start);

    public Names Copy()
    {
        var copy = new Names();
        copy._blocks.AddRange(_blocks);
        return copy;
    }

    /// <summary>The names of some of the things, given in rising order, under their places in that list.</summary>
    public Names Keeping(int[] numbers)
    {
        var kept = new Names();
        foreach (var block in _blocks)
        {
            var first = kept.Count;
            var end = Array.BinarySearch(numbers, block.Start + block.Count);
            var count = (end >= 0 ? end : ~end) - first;
            kept.Add(block.Name, count, place => block.Key(numbers[first + place] - block.Start));
        }

        return kept;
    }

    public Block? Find(string name) => _blocks.Find(block => block.Name == name);

    public Block BlockOf(int number) => _blocks.FindLast(block => block.Start <= number)!;

    public Block Add(string name, int count, Func<int, IReadOnlyList<object>> key)
    {
        _blocks.Add(new(name, Count, count, key));
        return _blocks[^1];
    }
}

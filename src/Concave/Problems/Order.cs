using Concave.Functions;

namespace Concave.Problems;

/// <summary>Moves within an ordered set of rows, and the errors for leaving it.</summary>
internal static class Order
{
    public static int End(string table, int count, bool isLast)
    {
        if (count <= 0)
        {
            throw new FunctionException($"'{table}' is empty, so it has no {(isLast ? "last" : "first")} row");
        }

        return isLast ? count - 1 : 0;
    }

    public static int Neighbour(string table, int count, int place, bool isNext)
    {
        var neighbour = isNext ? place + 1 : place - 1;
        if (neighbour >= 0 && neighbour < count)
        {
            return neighbour;
        }

        throw new FunctionException(
            isNext
                ? $"the last row of '{table}' has no next one; guard it with 'last'"
                : $"the first row of '{table}' has no previous one; guard it with 'first'"
        );
    }

    public static FunctionException Missing(string name, IReadOnlyList<object> key) =>
        new($"{Block.Label(name, key)} does not exist");
}

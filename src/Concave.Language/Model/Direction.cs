namespace Concave.Language.Model;

/// <summary>Ways in which a value can move.</summary>
[Flags]
internal enum Direction
{
    None = 0,
    Up = 1,
    Down = 2,
    Both = Up | Down,
}

internal static class DirectionExtensions
{
    public static Direction Reversed(this Direction direction) =>
        direction is Direction.Up or Direction.Down ? direction ^ Direction.Both : direction;
}

namespace Concave.Data;

/// <summary>The cells of a cursor's row, where a place of -1 stands for a column that is absent.</summary>
internal static class CursorCells
{
    public static ReadOnlySpan<char> TextAt(this IRowCursor cursor, int place) => place < 0 ? [] : cursor[place];

    public static StoredCell? StoredAt(this IRowCursor cursor, int place) => place < 0 ? null : cursor.Stored(place);

    public static Notation? NotationAt(this IRowCursor cursor, int place) =>
        place < 0 || cursor.Stored(place) is { IsNumber: true } ? null : cursor.Notation;
}

namespace Concave.Data.Sources;

/// <summary>Passes CSV on without the spaces after a closing quote, which the CSV library would refuse.</summary>
/// <remarks>The library's lax style is no way out, as it also accepts a quote that is never closed.</remarks>
internal sealed class QuotePaddingFilter(TextReader text, char separator) : TextReader
{
    private Position _position = Position.CellStart;

    private enum Position
    {
        CellStart,
        Unquoted,
        Quoted,
        AfterQuote,
        Padding,
    }

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        // Returning nothing would signal the end, so a stretch that is all padding is followed by the next.
        while (true)
        {
            var count = text.Read(buffer);
            if (count <= 0)
            {
                return 0;
            }

            var kept = Filter(buffer[..count]);
            if (kept > 0)
            {
                return kept;
            }
        }
    }

    private int Filter(Span<char> characters)
    {
        var kept = 0;
        foreach (var character in characters)
        {
            // Closed up, "a" "b" would read as one value with a quote in it. A space keeps it an error.
            var passed = _position == Position.Padding && character == '"' ? ' ' : character;
            _position = After(character);
            if (_position != Position.Padding)
            {
                characters[kept++] = passed;
            }
        }

        return kept;
    }

    private Position After(char character) =>
        _position switch
        {
            Position.Quoted => character == '"' ? Position.AfterQuote : Position.Quoted,
            _ when character == separator || character is '\r' or '\n' => Position.CellStart,
            Position.CellStart or Position.AfterQuote when character == '"' => Position.Quoted,
            Position.AfterQuote or Position.Padding when char.IsWhiteSpace(character) => Position.Padding,
            _ => Position.Unquoted,
        };
}

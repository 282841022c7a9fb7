using Concave.Functions;

namespace Concave.Data;

/// <summary>
/// How one file writes numbers. Most numbers can be read one way only, and show the decimal mark; the few like
/// <c>1,234</c> are read with a point at first, and again if <see cref="Settle"/> finds otherwise.
/// </summary>
/// <param name="separator">What stands between cells; none outside text files.</param>
/// <param name="isSheet">Whether it is a sheet, where a number in text was typed or pasted by a person.</param>
internal sealed class Notation(char? separator, bool isSheet = false)
{
    private readonly char? _separator = separator;
    private readonly Dictionary<string, string> _currencies = [];
    private DecimalMark _mark = DecimalMark.Point;
    private bool _showsPoint;
    private bool _showsComma;
    private bool _hasTwoReadings;
    private bool _needsEvidence;

    /// <summary>Reads a number, and returns what is wrong with it, or null.</summary>
    public string? Read(ReadOnlySpan<char> text, string column, out double value)
    {
        var number = NumberText.Read(text);
        value = (
            _mark == DecimalMark.Comma ? number.WithComma ?? number.WithPoint : number.WithPoint ?? number.WithComma
        ) ?? double.NaN;
        if (!number.IsNumber)
        {
            return DataErrors.NotANumber(text);
        }

        if (number.Currency is { } currency && !_currencies.TryAdd(column, currency) && _currencies[column] != currency)
        {
            return $"{DataErrors.Quote(text)} is in another currency than the {_currencies[column]} above it";
        }

        _showsPoint |= number.WithComma is null;
        _showsComma |= number.WithPoint is null;
        if (number is not { WithPoint: { } withPoint, WithComma: { } withComma } || withPoint.Equals(withComma))
        {
            return null;
        }

        // Programs write a bare 1.234 with a decimal point, and $1,234 is a thousand dollars; semicolons put both in
        // doubt.
        _hasTwoReadings = true;
        _needsEvidence |= isSheet && number.Currency is null;
        _needsEvidence |= _separator == ';' || !(number.Currency is null ? !text.Contains(',') : text[0] is '$' or '£');
        return _mark != DecimalMark.Auto
            ? null
            : $"{DataErrors.Quote(text)} could be {Numbers.Exact(withPoint)} or {Numbers.Exact(withComma)}, "
                + "and the other numbers do not show which. Say which mark is decimal, "
                + "with --decimal point or --decimal comma (in C#, DataOptions.DecimalMark)";
    }

    /// <summary>
    /// Decides by the file's own numbers, else by the user's word, else by files of the same kind. Returns whether it
    /// must be read again.
    /// </summary>
    public bool Settle(DecimalMark told, IEnumerable<Notation> all)
    {
        var alike = all.Where(other => other._separator == _separator).ToList();
        var asksOthers = !_showsPoint && !_showsComma && told == DecimalMark.Auto;
        var point = asksOthers ? alike.Exists(other => other._showsPoint) : _showsPoint;
        var comma = asksOthers ? alike.Exists(other => other._showsComma) : _showsComma;
        _mark = (point, comma) switch
        {
            (true, false) => DecimalMark.Point,
            (false, true) => DecimalMark.Comma,
            _ when told != DecimalMark.Auto => told,
            (false, false) when !_needsEvidence => DecimalMark.Point,
            _ => DecimalMark.Auto,
        };
        return _hasTwoReadings && _mark != DecimalMark.Point;
    }
}

/// <summary>The notation of each file or sheet, kept from one reading to the next.</summary>
internal sealed class Notations
{
    private readonly Dictionary<string, Notation> _bySource = [];

    public Notation Of(string source, char? separator = null) =>
        _bySource.TryGetValue(source, out var known) ? known : _bySource[source] = new(separator);

    public Notation OfSheet(string source)
    {
        _bySource.TryAdd(source, new(separator: null, isSheet: true));
        return _bySource[source];
    }

    /// <summary>Returns whether any must be read again.</summary>
    public bool Settle(DecimalMark told) =>
        _bySource.Values.Select(notation => notation.Settle(told, _bySource.Values)).ToList().Contains(true);
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Concave.Data;

/// <summary>
/// A number as people write it, read once for each decimal mark. A reading is null where the text is no number with
/// that mark.
/// </summary>
/// <param name="WithPoint">The value where the point is the decimal mark.</param>
/// <param name="WithComma">The value where the comma is.</param>
/// <param name="Currency">The currency sign or code, if any.</param>
internal readonly partial record struct NumberText(double? WithPoint, double? WithComma, string? Currency = null)
{
    // Longer text is no number that a person wrote, and would only keep the patterns busy.
    private const int LongestFormatted = 64;

    private const string Money =
        @"(?<currency>[A-Z]{0,2}\p{Sc}"
        + "|EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|SGD|HKD"
        + @"|kr\.?|Fr\.|zł|Kč)";

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    public static double? Plain(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    public static NumberText Read(ReadOnlySpan<char> text)
    {
        if (Plain(text) is { } plain)
        {
            var point = text.IndexOf('.');
            if (point < 0)
            {
                return new(plain, plain);
            }

            var mayGroupThousands = point == text.Length - 4 && Grouped().IsMatch(text.TrimStart("+-"));
            return new(plain, mayGroupThousands ? Math.Round(plain * 1000) : null);
        }

        if (
            text.Length > LongestFormatted
            || Formatted().Match(text.ToString().Replace('−', '-').Replace('–', '-'))
                is not { Success: true, Groups: var parts }
        )
        {
            return default;
        }

        var signs = parts["sign"].Captures.Count;
        var brackets = parts["open"].Captures.Count;
        var currency = parts["currency"].Success ? parts["currency"].Value : null;
        if (
            signs + brackets > 1
            || brackets != parts["close"].Captures.Count
            || parts["currency"].Captures.Count + parts["percent"].Captures.Count > 1
        )
        {
            return default;
        }

        if (!parts["digits"].Success)
        {
            // The accounting format shows zero as a dash.
            return currency is not null && signs == 1 ? new(0, 0, currency) : default;
        }

        var sign = brackets == 1 || (signs == 1 && parts["sign"].Value != "+") ? "-" : "";
        var power =
            (parts["power"].Success ? int.Parse(parts["power"].ValueSpan, CultureInfo.InvariantCulture) : 0)
            - (parts["percent"].Success ? 2 : 0);
        double? With(char mark) =>
            Digits(parts["digits"].Value, mark) is { } digits
                ? Plain(string.Create(CultureInfo.InvariantCulture, $"{sign}{digits}e{power}"))
                : null;
        return new(With('.'), With(','), currency);
    }

    /// <summary>
    /// The digits with a point and no grouping, or null where they are not well formed for this mark.
    /// </summary>
    private static string? Digits(string text, char mark)
    {
        var parts = text.Split(mark, 2);
        var whole = parts[0];
        var fraction = parts.ElementAtOrDefault(1) ?? "";
        return fraction.All(char.IsAsciiDigit) && (whole.All(char.IsAsciiDigit) || Grouped().IsMatch(whole))
            ? $"{string.Concat(whole.Where(char.IsAsciiDigit))}.{fraction}"
            : null;
    }

    [GeneratedRegex(
        @"^(?<open>\()?(?<sign>[-+])?\s*"
            + Money
            + @"?\s*(?<sign>[-+])?(?<open>\()?\s*"
            + @"(?<digits>[0-9.,]([0-9.,'’\s]*[0-9])?(?<=[0-9]))?([eE](?<power>[-+]?[0-9]{1,3}))?"
            + @"\s*(?<percent>%)?(?<close>\))?\s*"
            + Money
            + @"?(?<close>\))?(?<sign>-)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Formatted();

    // Groups of three under one separator, or the Indian 12,34,567.
    [GeneratedRegex(
        @"^([1-9][0-9]{0,2}(?<by>[.,'’\s])([0-9]{3}\k<by>)*[0-9]{3}|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Grouped();
}

using System.Globalization;
using System.Xml;
using Concave.Functions;

namespace Concave.Data.Workbooks;

/// <summary>Turns a workbook's numbers and ISO dates into cells. Its days count from 1900 or from 1904.</summary>
internal sealed class DateSystem(bool startsIn1904)
{
    // The 1900 system counts a 29 February 1900 that never was, so its earlier days have another origin.
    private const int FirstOfMarch1900 = 61;

    private readonly DateTime _origin = startsIn1904 ? new(1904, 1, 1) : new(1899, 12, 30);

    public StoredCell FromNumber(double number, FormatKind format) =>
        format switch
        {
            _ when !IsInCalendar(number) => new(Numbers.Exact(number), CellKind.Number),
            FormatKind.ElapsedClock => new(Numbers.Exact(number), CellKind.Time),

            // A small number is a length of time, and a large one a date of which only the time is shown.
            FormatKind.TimeOfDay when number < FirstOfMarch1900 => new(Numbers.Exact(number), CellKind.Time),
            FormatKind.Date or FormatKind.TimeOfDay => DateCell(DateOf(number)),
            _ => new(Numbers.Exact(number), CellKind.Number),
        };

    /// <summary>A date, a time or a duration in ISO 8601. Other text stays as it is.</summary>
    public StoredCell FromIso(string text, FormatKind format)
    {
        if (DaysOfTime(text) is { } days)
        {
            return FromNumber(days, format == FormatKind.Elapsed ? format : FormatKind.ElapsedClock);
        }

        // A spreadsheet has no time zones, so the time is taken as it is written.
        if (!DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date))
        {
            return new(text);
        }

        var showsDate = format is FormatKind.Number or FormatKind.Date;
        return showsDate ? DateCell(date.DateTime) : FromNumber(DaysOf(date.DateTime), format);
    }

    private static double? DaysOfTime(string text)
    {
        if (text is ['P', ..] or ['-', 'P', ..])
        {
            return XmlConvert.ToTimeSpan(text).TotalDays;
        }

        var clock = text.AsSpan().TrimStart('T').TrimEnd('Z');
        return clock is [_, _, ':', ..] && TimeOnly.TryParse(clock, CultureInfo.InvariantCulture, out var time)
            ? time.ToTimeSpan().TotalDays
            : null;
    }

    private static StoredCell DateCell(DateTime date)
    {
        // A fraction of a day seldom is exact, and 07:59:59.9999 stands for 08:00:00.
        var milliseconds = (date.Ticks + (TimeSpan.TicksPerMillisecond / 2)) / TimeSpan.TicksPerMillisecond;
        var rounded = new DateTime(Math.Min(milliseconds * TimeSpan.TicksPerMillisecond, DateTime.MaxValue.Ticks));
        var pattern = rounded.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return new(rounded.ToString(pattern, CultureInfo.InvariantCulture));
    }

    private bool IsInCalendar(double days) =>
        days > (DateTime.MinValue - _origin).TotalDays && days < (DateTime.MaxValue - _origin).TotalDays;

    private DateTime DateOf(double days) => _origin.AddDays(IsBeforeLeapDay(days) ? days + 1 : days);

    private double DaysOf(DateTime date)
    {
        var days = (date - _origin).TotalDays;
        return IsBeforeLeapDay(days - 1) ? days - 1 : days;
    }

    private bool IsBeforeLeapDay(double days) => !startsIn1904 && days is >= 0 and < FirstOfMarch1900 - 1;
}

using System.Globalization;
using System.Xml;
using ExcelNumberFormat;

namespace Concave.Data.Workbooks;

/// <summary>What a number format makes of a number.</summary>
internal enum FormatKind
{
    Number,
    Date,

    /// <summary>A time without a date, as in <c>h:mm</c>.</summary>
    TimeOfDay,

    /// <summary>The built-in <c>[h]:mm:ss</c>, whose hours go past 24.</summary>
    ElapsedClock,

    /// <summary>Any other length of time, such as <c>[h]</c> or <c>[mm]:ss</c>.</summary>
    Elapsed,
}

/// <summary>Finds the styles that show a date or a time, as nothing else tells one from a number.</summary>
internal static class CellFormats
{
    /// <summary>The kind of each cell style in a styles part, in order.</summary>
    public static List<FormatKind> Read(XmlReader xml)
    {
        var custom = new Dictionary<int, FormatKind>();
        var formatIds = new List<int>();
        foreach (var child in xml.Children())
        {
            if (child == "numFmts")
            {
                foreach (var _ in xml.Children("numFmt"))
                {
                    custom[xml.Integer("numFmtId") ?? 0] = Custom(xml.GetAttribute("formatCode") ?? "");
                }
            }
            else if (child == "cellXfs")
            {
                formatIds.AddRange(xml.Children("xf").Select(_ => xml.Integer("numFmtId") ?? 0));
            }
        }

        return formatIds.ConvertAll(id => custom.GetValueOrDefault(id, BuiltIn(id)));
    }

    // Those from 27 to 36 and from 50 to 58 are East Asian.
    private static FormatKind BuiltIn(int id) =>
        id switch
        {
            (>= 18 and <= 21) or 32 or 33 or 45 or 47 => FormatKind.TimeOfDay,
            (>= 14 and <= 17) or 22 or (>= 27 and <= 36) or (>= 50 and <= 58) => FormatKind.Date,
            46 => FormatKind.ElapsedClock,
            _ => FormatKind.Number,
        };

    private static FormatKind Custom(string code) =>
        new NumberFormat(code) switch
        {
            { IsTimeSpanFormat: true } => FormatKind.Elapsed,
            { IsDateTimeFormat: true } format => ShowsDate(format) ? FormatKind.Date : FormatKind.TimeOfDay,
            _ => FormatKind.Number,
        };

    // The two days differ in year, month, day and weekday.
    private static bool ShowsDate(NumberFormat format) =>
        format.Format(new DateTime(2001, 2, 3), CultureInfo.InvariantCulture)
        != format.Format(new DateTime(2004, 5, 6), CultureInfo.InvariantCulture);
}

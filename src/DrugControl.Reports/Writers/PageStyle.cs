using System.Text.RegularExpressions;
using System.Xml;
using DrugControl.Reports.Charts;
using SkiaSharp;

namespace DrugControl.Reports.Writers;

/// <summary>The design that the paged formats share, in CSS pixels. The style sheet repeats it for HTML.</summary>
internal static partial class PageStyle
{
    /// <summary>The most that the front page may take: what US Letter holds, less some slack for other fonts.</summary>
    public const float FrontHeight = 915;

    /// <summary>Line height over font size.</summary>
    public const float Leading = 1.38f;

    public static readonly SKColor Wash = new(0xFFEDF3F8);
    public static readonly SKColor Amber = new(0xFFB36B00);
    public static readonly SKColor AmberWash = new(0xFFFDF5E6);

    public static readonly TextStyle Body = new(13, Palette.Ink);
    public static readonly TextStyle Small = new(10.5f, Palette.Muted);
    public static readonly TextStyle Label = new(10.5f, Palette.Navy, IsBold: true);
    public static readonly TextStyle Title = new(23, Palette.Navy, IsBold: true);
    public static readonly TextStyle Section = new(19, Palette.Navy, IsBold: true);
    public static readonly TextStyle Part = new(14, Palette.Navy, IsBold: true);
    public static readonly TextStyle Caption = new(12, Palette.Navy, IsBold: true);
    public static readonly TextStyle Cell = new(11, Palette.Ink);
    public static readonly TextStyle Headline = new(17, SKColors.White, IsBold: true);
    public static readonly TextStyle KeyValue = new(21, Palette.Navy, IsBold: true);
    public static readonly TextStyle KeyMeaning = new(11.5f, Palette.Muted);
    public static readonly TextStyle Warning = new(12, Palette.Ink);

    public static SKSize SizeOf(PaperSize paper) => paper == PaperSize.Letter ? new(816, 1056) : new(794, 1123);

    /// <summary>On one line, without the control characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || !(XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)) ? ' ' : c));

    /// <summary>Printable, and with no line break allowed inside "$12 million" or "($ million)".</summary>
    public static string Typeset(string text) => BeforeMagnitude().Replace(Printable(text), "\u00A0");

    [GeneratedRegex(@"(?<=[\d$£€]) (?=(m|b|tr)illion)")]
    private static partial Regex BeforeMagnitude();
}

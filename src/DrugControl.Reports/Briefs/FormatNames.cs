using DrugControl.Input;

namespace DrugControl.Reports.Briefs;

/// <summary>The formats by their files' extensions, which are also their names on the command line.</summary>
internal static class FormatNames
{
    private static readonly (BriefFormats Format, string Name)[] Known =
    [
        (BriefFormats.Html, "html"), (BriefFormats.Pdf, "pdf"), (BriefFormats.Word, "docx"), (BriefFormats.Excel, "xlsx"),
        (BriefFormats.Markdown, "md"),
    ];

    private static readonly BriefFormats All = Known.Aggregate(default(BriefFormats), (all, known) => all | known.Format);

    public static IEnumerable<string> Extensions(this BriefFormats formats) =>
        Known.Where(known => formats.HasFlag(known.Format)).Select(known => known.Name);

    /// <exception cref="InputException">There is no format, or an unknown one.</exception>
    public static void Check(this BriefFormats formats)
    {
        if (formats == 0 || !All.HasFlag(formats))
            throw new InputException("The brief has no format, or an unknown one.", $"Give any of {All}.");
    }

    /// <exception cref="InputException">The list is empty, or names an unknown format.</exception>
    public static BriefFormats Parse(string list) => list.ToLowerInvariant().Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
        .DefaultIfEmpty(list).Select(Named).Aggregate((a, b) => a | b);

    private static BriefFormats Named(string name) => name == "all" ? All
        : Array.Find(Known, known => known.Name == name) is { Name: not null } found ? found.Format
        : throw new InputException(
            $"There is no format '{name}'.", $"Give --format any of {string.Join(", ", All.Extensions())}, with commas between, or all.");
}

using DrugControl.Economics;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports;

/// <summary>What a brief concluded, and the files that hold it.</summary>
public sealed class WrittenBrief
{
    internal WrittenBrief(Comparison comparison, Document document) => (Comparison, Document) = (comparison, document);

    /// <summary>The recommendation or finding at the top of page one, as a sentence.</summary>
    public string Headline => Verdict.Headline;

    /// <summary>The options that were compared, with the one recommended.</summary>
    public Comparison Comparison { get; }

    /// <summary>The path of each file written, starting with the folder as it was given.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    /// <summary>The unedited files of the folder's last brief that this one lacks, which were removed as out of date.</summary>
    public IReadOnlyList<string> Removed { get; internal init; } = [];

    /// <summary>Whole sentences on flaws in the files, such as characters that the font lacks.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Document Document { get; }

    internal Verdict Verdict => Document.Front.OfType<Verdict>().Single();
}

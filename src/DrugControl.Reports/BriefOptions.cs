namespace DrugControl.Reports;

/// <summary>The kinds of file that a brief can be written as. Join them with <c>|</c>.</summary>
[Flags]
public enum BriefFormats
{
    /// <summary><c>brief.html</c>: one page that needs no network.</summary>
    Html = 1,

    /// <summary><c>brief.pdf</c>.</summary>
    Pdf = 2,

    /// <summary><c>brief.docx</c>.</summary>
    Word = 4,

    /// <summary><c>brief.xlsx</c>, with a sheet for each table.</summary>
    Excel = 8,

    /// <summary><c>brief.md</c>, with its charts in <c>brief-figures</c>.</summary>
    Markdown = 16,
}

/// <summary>The paper that a brief's PDF and Word files are laid out for.</summary>
public enum PaperSize
{
    /// <summary>210 by 297 mm.</summary>
    A4,

    /// <summary>8.5 by 11 inches.</summary>
    Letter,
}

/// <summary>Settings for a brief. Each is the <c>brief</c> command's option of the same name, with the same default.</summary>
public sealed record BriefOptions
{
    /// <summary>At least one. <c>brief.json</c> and the tables in <c>data</c> are always written too.</summary>
    public BriefFormats Formats { get; init; } = BriefFormats.Html;

    /// <summary>The paper of the PDF and Word files. The HTML page prints on either.</summary>
    public PaperSize Paper { get; init; }

    /// <summary>The name of the strategy to measure gains and new money from, in place of the scenario's <c>reference</c>.</summary>
    public string? Reference { get; init; }

    /// <summary>Draws of the uncertain parameters: 0 for none, or null for 1,000 if any parameter is uncertain.</summary>
    public int? Draws { get; init; }

    /// <summary>The seed of the draws.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Also compares every subset of the programmes.</summary>
    public bool Combinations { get; init; }

    /// <summary>Recommends the plan that does best on average over the parameters' ranges, and seldom passes a budget.</summary>
    public bool Robust { get; init; }

    /// <summary>Replaces files that DrugControl did not write, or that have been edited since.</summary>
    public bool Force { get; init; }

    /// <summary>Only then is the scenario sure to be as its file has it, so that the command in the annex makes the same brief.</summary>
    internal bool IsFromCommandLine { get; init; }

    /// <summary>Told what is being worked on, from any thread.</summary>
    internal Action<string>? Progress { get; init; }
}

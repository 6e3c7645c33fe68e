using DrugControl.Reports.Charts;

namespace DrugControl.Reports.Documents;

internal abstract record Block;

/// <summary>Level 1 opens a section; level 2, a part of one.</summary>
internal sealed record Heading(string Text, int Level = 1) : Block;

/// <summary><see cref="Lead"/> is set in bold before the text.</summary>
internal sealed record Paragraph(string Text, string Lead = "") : Block
{
    /// <summary>Set where it only introduces what follows, so that a page never ends with it.</summary>
    public bool KeepsWithNext { get; init; }
}

internal sealed record Bullets(IReadOnlyList<Paragraph> Items) : Block;

/// <summary>The one thing that a reader must take away, boxed.</summary>
internal sealed record Verdict(string Label, string Headline, string Text) : Block;

/// <summary>A boxed warning.</summary>
internal sealed record Caution(IReadOnlyList<Paragraph> Items) : Block;

internal sealed record KeyFigure(string Value, string Meaning);

internal sealed record KeyFigures(IReadOnlyList<KeyFigure> Items) : Block;

/// <summary>Equations or a command, one to a line.</summary>
internal sealed record Listing(IReadOnlyList<string> Lines) : Block;

internal sealed record Figure(Chart Chart, string Note = "") : Block
{
    private readonly Lazy<byte[]> png = new(() => Chart.ToPng());

    public string Caption { get; init; } = Chart.Title;

    /// <summary>At full width, drawn once for all the formats that need it.</summary>
    public byte[] Png => png.Value;
}

/// <summary>Text with a figure at its right, where there is room.</summary>
internal sealed record Beside(IReadOnlyList<Paragraph> Text, Figure Figure) : Block
{
    public const float FigureWidth = 290;
    public const float Gutter = 22;
}

internal sealed record SliderStop(string Label, IReadOnlyList<Block> Blocks);

/// <summary>Alternatives to move through, in formats that can. It must show nothing that the other formats lack altogether.</summary>
internal sealed record Slider(string Label, IReadOnlyList<SliderStop> Stops, int Start) : Block;

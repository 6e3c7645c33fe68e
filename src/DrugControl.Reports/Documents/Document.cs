namespace DrugControl.Reports.Documents;

/// <summary>
/// A report in no particular format. All its text is plain: no writer may read any of it as markup.
/// <see cref="Front"/> is a page of its own, under the title.
/// </summary>
internal sealed record Document(string Kind, string Title, string Byline, IReadOnlyList<Block> Front, IReadOnlyList<Block> Body)
{
    public string Author { get; init; } = "";

    public PaperSize Paper { get; init; }

    /// <summary>Tables too long to print, for the workbook and the CSV files.</summary>
    public IReadOnlyList<Table> Data { get; init; } = [];

    /// <summary>Every block that is printed, those within others included.</summary>
    public IEnumerable<Block> Blocks =>
        Front.Concat(Body).SelectMany(block => block is Beside pair ? [.. pair.Text, pair.Figure] : new[] { block });

    public IEnumerable<Table> Tables => Blocks.OfType<Table>().Concat(Data);

    /// <summary>With the figures and tables of the body numbered, so that a reader can cite them.</summary>
    public Document Numbered()
    {
        int figures = 0, tables = 0;
        Block Number(Block block) => block switch
        {
            Figure figure => figure with { Caption = FormattableString.Invariant($"Figure {++figures}. {figure.Caption}") },
            Table table => table with { Caption = FormattableString.Invariant($"Table {++tables}. {table.Caption}") },
            _ => block,
        };

        return this with { Body = [.. Body.Select(Number)] };
    }
}

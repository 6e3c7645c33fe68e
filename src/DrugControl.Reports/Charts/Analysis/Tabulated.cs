using DrugControl.Reports.Output;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>A chart whose CSV holds the numbers behind it, which are of more use than the coordinates of its marks.</summary>
internal sealed record Tabulated(Chart Inner, CsvTable Table) : Chart(Inner.Name, Inner.Title, Inner.AltText)
{
    public override CsvTable Data => Table;

    public override float HeightAt(float width) => Inner.HeightAt(width);

    public override void Draw(Surface surface, float width) => Inner.Draw(surface, width);
}

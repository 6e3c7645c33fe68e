using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input.Sections;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;

namespace DrugControl.Reports.Briefs;

/// <summary>Money and people reached by programme and year, condensed to fit on a page.</summary>
internal sealed class FundingTable(YearlyView view)
{
    private const int MostProgrammes = 6;

    // The least that rounds to a million.
    private const double Million = 999_500;

    private readonly Scenario scenario = view.Scenario;
    private readonly Run run = view.Run;
    private readonly IReadOnlyList<PeriodRange> columns = PeriodRange.AtMost(YearlyView.MostYears, view.Scenario);
    private readonly IReadOnlyList<Funding> all = Funding.Of(view.Scenario, view.Run);

    /// <summary>A run with the same periods, and the heading of a last row that gives the spend above it.</summary>
    public (string Heading, Run Run)? Reference { get; init; }

    public Table Build(string name, string caption) => all.All(f => f.Total == 0) ? Levels(name, caption) : Money(name, caption);

    private Table Money(string name, string caption)
    {
        Funding[] used = [.. all.Where(f => f.IsUsed || f.Total != 0)];
        Funding[] shown = used.Length <= MostProgrammes ? used
            : [.. used.OrderByDescending(f => Math.Abs(f.Total)).Take(MostProgrammes - 1).OrderBy(f => f.Index)];
        Funding[] others = [.. used.Except(shown)];
        var unit = ColumnUnit.For(Sums(run.SpendByPeriod).SkipLast(columns.Count > 1 ? 1 : 0), run.Spend);
        var rows = new List<Row>();
        foreach (Funding funding in shown)
        {
            rows.Add(
                new Row([funding.Programme.Label, .. Cells(funding.Spend, unit)], Colour: Swatches.OfProgramme(funding.Index).Colour));
            if (funding is { IsUsed: true, Reach: { } reach })
                rows.Add(Reached(reach));
        }

        if (others.Length > 0)
        {
            double[] rest = [.. run.SpendByPeriod.Select((_, k) => others.Sum(f => f.Spend[k]))];
            rows.Add(new Row([Words.Upper(Words.Count(others.Length, "other programme")), .. Cells(rest, unit)]));
        }

        if (used.Length > 1)
            rows.Add(new Row(["All programmes", .. Cells(run.SpendByPeriod, unit)], RowKind.Strong));
        if (Reference is var (heading, reference))
            rows.Add(new Row([heading, .. Cells([.. run.SpendByPeriod.Zip(reference.SpendByPeriod, NoiseFloor.Minus)], unit)]));
        string note = Words.Sentences(
            used.Length == all.Count ? null
                : $"Not funded: {Words.List(all.Except(used).Select(f => Words.Lower(f.Programme.Label)), MostProgrammes)}.",
            "Cash, rounded.",
            scenario.HasFiscalYears ? $"Years are fiscal, from {StartYearReader.MonthOf(scenario)}." : null,
            shown.Any(f => f is { IsUsed: true, Reach: not null }) ? "People count each time they are reached." : null,
            shown.Any(f => f.Reach?.Sum() >= Million) ? "“m” is million." : null);
        string money = scenario.Grants is null || scenario.Programmes.Any(p => p.SetupCost > 0) ? "Spend" : "Grants";
        return new Table(name, caption, [unit.MoneyHeading(money, scenario), .. Headings()], rows, note);
    }

    /// <summary>Each region's total by year, and under it that of each programme that it funds.</summary>
    public Table ByRegion(IReadOnlyList<string> regions, string name, string caption, string note)
    {
        var unit = ColumnUnit.For(regions.SelectMany(region => Sums(run.Regions[region].SpendByPeriod)));
        IEnumerable<Row> Of(string region) => Funding.Of(scenario, run.Regions[region]).Where(funding => funding.Total != 0)
            .Select(funding => new Row([funding.Programme.Label, .. Cells(funding.Spend, unit)], RowKind.Detail))
            .Prepend(new Row([region, .. Cells(run.Regions[region].SpendByPeriod, unit)]));
        return new Table(name, caption, [unit.MoneyHeading("Spend", scenario), .. Headings()], [.. regions.SelectMany(Of)], note);
    }

    // Every cell is in whole people, since rows in different units would invite a misreading.
    private Row Reached(IReadOnlyList<double> reach)
    {
        var people = new ColumnUnit(1, "", reach.Sum() < 1 ? 2 : 0);
        Cell Shortened(Cell cell) => cell.Value >= Million ? cell with { Text = ColumnUnit.Plain(cell.Value / 1e6).Text + "m" } : cell;
        return new Row(["People reached", .. Cells(reach, people).Select(Shortened)], RowKind.Detail);
    }

    private Table Levels(string name, string caption)
    {
        Row Of(Funding funding)
        {
            double?[] means = [.. columns.Select(column => column.Periods.Average(k => funding.Levels[k]))];
            return new(
                [funding.Programme.Label, .. means.Select(ColumnUnit.For([.. means, funding.Programme.Max]).Cell)],
                Colour: Swatches.OfProgramme(funding.Index).Colour);
        }

        return new Table(
            name, caption, ["Average level", .. columns.Select(column => column.Name)], [.. all.Select(Of)],
            "Levels are shown because no money is spent.");
    }

    private IEnumerable<string> Headings() =>
        [.. columns.Select(column => column.Name), .. columns.Count > 1 ? ["Total"] : Array.Empty<string>()];

    private IEnumerable<double?> Sums(IReadOnlyList<double> byPeriod) =>
        (columns.Count > 1 ? columns.Append(PeriodRange.Join(columns)) : columns).Select(c => (double?)c.Periods.Sum(k => byPeriod[k]));

    private IEnumerable<Cell> Cells(IReadOnlyList<double> byPeriod, ColumnUnit unit) =>
        Sums(byPeriod).Select(sum => sum == 0 ? new Cell(ColumnUnit.None, 0) : unit.Cell(sum));
}

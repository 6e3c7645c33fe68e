using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>What more or less money would buy.</summary>
internal sealed class BudgetSection(AppraisalReport appraisal, BudgetCurve curve)
{
    private const int MostColumns = 7;

    private readonly Scenario scenario = appraisal.Scenario;
    private readonly Run reference = appraisal.Reference.Run!;
    private readonly double own = appraisal.PresentBudget;
    private readonly BudgetPoint[] planned = [.. curve.Points.Where(point => point.Run is not null)];

    public IEnumerable<Block> Blocks()
    {
        yield return new Heading("What more or less money would buy");
        if (planned.Length == 0)
        {
            yield return new Paragraph(Sentences(
                $"We tried budgets up to {scenario.Money(curve.Points[^1].Budget)}, and found no plan",
                HasFloors
                    ? "that runs every programme at its minimum level or more, within the limits."
                    : scenario.Grants is null ? "of set levels within the limits." : "within the limits.",
                appraisal.Funded is null ? null : "The recommended option is not a plan of that kind."));
            yield break;
        }

        yield return new Paragraph(IsApart
            ? Sentences(Method(), "The recommended option is not among them, so compare them only with each other.")
            : Sentences(Method(), Least(), Change(0.5, "Halving the budget"), Change(1.5, "Half as much again"), Enough()));
        int start = curve.Points.TakeWhile(point => point.Budget < own).Count();
        yield return new Slider("Move the slider to try another budget", [.. curve.Points.Select(Stop)], start);
        if (planned.Length > 1 && scenario.Outcome().Exists)
            yield return new Figure(Curve());
        yield return Outcomes();
        if (scenario.Programmes.Count is > 1 and <= MostColumns && planned.Any(point => point.Run!.Spend != 0))
            yield return Mix();
    }

    private bool HasFloors => scenario.Programmes.Any(programme => programme.Min > 0);

    /// <summary>Whether the plan for the present budget is something other than what is recommended.</summary>
    private bool IsApart => appraisal.Funded is not null && !appraisal.IsFunded(At(1));

    private string Method() => Sentences(
        $"We planned afresh for {Count(curve.Points.Count, "budget")}, with every programme "
            + (HasFloors ? "at its minimum level or more" : "available")
            + (scenario.Budget.PerPeriod is null ? "." : " and each period’s budget scaled in step."),
        scenario.Discount == 0 ? null : "Budgets are cash.");

    private string? Least() => planned[0] == curve.Points[0]
        ? null
        : $"The smallest of them that keeps within the limits is {scenario.Money(planned[0].Budget)}.";

    private string? Change(double factor, string name)
    {
        if (At(1) is not { } now || At(factor) is not { } then)
            return null;
        string subject = $"{name}, {(factor < 1 ? "to " : "")}{scenario.Money(factor * own)},";
        return then.Burden == now.Burden && then.Cost == now.Cost
            ? $"{subject} changes nothing."
            : $"{subject} gives a plan that {Gains.Difference(scenario, then, now)}.";
    }

    private double? Averted(BudgetPoint point) => point.Run is { } run ? NoiseFloor.Minus(reference.Burden, run.Burden) : null;

    private Run? At(double factor) => curve.Points.FirstOrDefault(point => point.Budget == factor * own)?.Run;

    private string? Enough() =>
        curve.ReturnsFallBelowValueAt is { } most ? $"No budget tried above {scenario.Money(most)} adds to the net benefit."
        : scenario.Objective.Minimize == Goal.Net && planned[^1].Budget > own
            ? $"Net benefit is highest at the largest budget tried, {scenario.Money(planned[^1].Budget)}."
        : null;

    private SliderStop Stop(BudgetPoint point)
    {
        string label = scenario.Money(point.Budget) + (point.Factor == 1 ? " (the present budget)" : "");
        if (point.Run is not { } run)
            return new(label, [new Paragraph("No plan was found that keeps within the limits on this budget.")]);
        KeyFigure[] figures =
            [.. FrontPage.KeyFigures(appraisal, run).DefaultIfEmpty(new KeyFigure("Nothing", "new is funded, and nothing changes"))];
        Block[] table =
            run.Spend == 0 ? [] : [new FundingTable(appraisal.YearlyViews[run]).Build("budget-funding", "What to fund, and when")];
        return new(label, [new KeyFigures(figures), .. table]);
    }

    private XyChart Curve()
    {
        double[] budgets = [.. planned.Select(point => point.Budget)];
        double[] averted = [.. planned.Select(point => Averted(point)!.Value)];
        var look = new Swatch(Palette.Navy);
        Mark[] present = scenario.Budget.Available is { } budget ? [new Rule("The present budget", budget)] : [];
        return new XyChart(
            "budgets",
            "What each budget achieves",
            $"Line chart. {Upper(scenario.Outcome().Effect)} go from {Amount(averted[0])} on a budget of "
                + $"{scenario.Money(budgets[0])} to {Amount(averted[^1])} on {scenario.Money(budgets[^1])}.",
            new Axis(ColumnUnit.For([]).MoneyHeading("Budget", scenario)),
            new Axis(scenario.Outcome().Heading),
            [.. present, new Line("", look, budgets, averted), new Points("", look, budgets, averted)])
        {
            PlotHeight = 160,
        };
    }

    private TableBuilder<BudgetPoint> Rows() =>
        new TableBuilder<BudgetPoint>(scenario, curve.Points) { IsStrong = point => point.Factor == 1 }.Money("Budget", p => p.Budget);

    private Table Outcomes() => Rows()
        .Money("Spend", point => point.Run?.Spend)
        .Number(scenario.Outcome().Heading, Averted)
        .Number("Deaths averted", point => reference.Deaths - point.Run?.Deaths)
        .Money("Net benefit", point => scenario.Objective.ShowsNetBenefit
            ? (scenario.Objective.Value * Averted(point)) - (point.Run?.Cost - reference.Cost)
            : null)
        .Column(
            ColumnUnit.For([]).MoneyHeading($"Cost per extra {scenario.Outcome().Each}", scenario),
            point => ColumnUnit.Plain(curve.MarginalCost(curve.Points.TakeWhile(other => other != point).Count())))
        .Column("Note", point => point.Run is null ? "No plan found within the limits" : "")
        .Build("budgets", $"Results at each budget, against {appraisal.ReferenceInWords()}",
            scenario.Outcome().Exists ? "Each extra cost is against the budget before." : "");

    private Table Mix()
    {
        var unit = ColumnUnit.For(curve.Points.Select(point => (double?)point.Budget));
        var table = new TableBuilder<BudgetPoint>(scenario, planned) { IsStrong = point => point.Factor == 1 }
            .Column(unit.MoneyHeading("Budget", scenario), point => unit.Cell(point.Budget));
        foreach (Programme programme in scenario.Programmes)
            table.Column(programme.Label, point => unit.Cell(point.Run!.SpendByControl[programme.Name].Sum()));
        return table.Build("budget-mix", unit.MoneyHeading("Spend on each programme at each budget", scenario));
    }
}

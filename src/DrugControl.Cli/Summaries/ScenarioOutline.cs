using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Input.Sections;
using DrugControl.Input.Tables.Times;
using DrugControl.Modeling;

namespace DrugControl.Cli.Summaries;

/// <summary>Says a scenario back in words, a subject a line, so that its author can see a misunderstanding before a run.</summary>
internal static class ScenarioOutline
{
    private const int MostCounts = 4;

    public static IEnumerable<(string Subject, string Text)> OfModel(Scenario scenario)
    {
        Model model = scenario.Model;
        yield return ("Model", model.Title);
        yield return ("Compartments", Wording.List(model.StateNames));
        yield return ("Controls", scenario.Programmes.Count == 0 ? "none" : Wording.List(scenario.Programmes.Select(Describe)));
        int assumed = model.Parameters.Count(p => p.IsAssumed), uncertain = model.Parameters.Count(p => p.Distribution is not null);
        yield return ("Parameters", $"{model.Parameters.Count}, with {assumed} assumed and {uncertain} uncertain");
        foreach ((int i, TimeInput input) in model.Inputs.Index())
            yield return (i == 0 ? "Inputs" : "", $"{input.Name}: {input.Describe()}");
    }

    public static IEnumerable<(string Subject, string Text)> Of(Scenario scenario)
    {
        List<(string, string)> lines =
        [
            ("Title", scenario.Title),
            .. OfModel(scenario),
            .. scenario.Locality is { } locality ? [("Place", Describe(locality))] : Array.Empty<(string, string)>(),
            ("Time", DescribeTime(scenario)),
            ("Burden", $"{ExpressionPrinter.Text(scenario.Objective.Burden)}, in {scenario.Objective.Unit}"),
            ("Aim", DescribeAim(scenario)),
            ("Budget", DescribeBudget(scenario)),
            .. scenario.Grants is { } terms ? [("Grants", terms.Describe(scenario))] : Array.Empty<(string, string)>(),
            .. scenario.Constraints.Select((constraint, i) => (i == 0 ? "Constraints" : "", constraint.Name)),
        ];
        if (scenario.Strategies.Count > 0)
            lines.Add(("Strategies", Wording.List(scenario.Strategies.Select(strategy => strategy.Name))));
        if (scenario.Regions.Count > 0)
        {
            lines.Add(
                ("Regions", $"{Numbers.Text(scenario.Regions.Count)}: {Wording.List(scenario.Regions.Select(region => region.Name))}"));
            lines.AddRange(TableOutline.OfRegions(scenario.Regions));
        }

        if (scenario.Calibration is { } calibration)
        {
            lines.AddRange(TableOutline.OfObservations(scenario, calibration));
            lines.Add(("To fit", Wording.List(calibration.Fit.Select(fit => fit.Name))));
        }

        return lines;
    }

    public static string Describe(Locality locality)
    {
        IEnumerable<string> counts = locality.Counts.TakeLast(MostCounts).Select(count =>
            $"{Numbers.Text(Math.Round(count.Least), 9)}{(count.Most > count.Least ? $" to {Numbers.Text(Math.Round(count.Most), 9)}" : "")} "
            + $"in {Period.Text(count.Start, count.Years, isCalendar: true)}");
        return $"{Numbers.Text(locality.Population, 12)} residents, with {locality.DeathsLabel} of {Wording.List(counts)}; "
            + $"the plan starts from {Numbers.Rounded(locality.YearlyDeaths)} a year";
    }

    private static string Describe(Programme programme) => programme is { Min: 0, Max: 1 }
        ? programme.Name
        : $"{programme.Name} ({Numbers.Text(programme.Min)} to {Numbers.Text(programme.Max)})";

    private static string DescribeTime(Scenario scenario)
    {
        TimeUnit unit = scenario.Model.TimeUnit;
        string start = scenario.StartYear is not { } year ? ""
            : StartYearReader.MonthOf(scenario) is { } month ? $" from {month} {ExpressionPrinter.Text(Math.Floor(year))}"
            : $" from {ExpressionPrinter.Text(year)}";
        string after = scenario.FollowUp > 0 ? $", then {unit.Text(scenario.FollowUp)} of follow-up" : "";
        string discount = scenario.Discount == 0 ? "not discounted" : $"discounted at {Numbers.Percent(scenario.Discount, 4)} a year";
        return $"{unit.Text(scenario.Horizon)}{start} in {Wording.Count(scenario.Periods, "period")}{after}; {discount}";
    }

    private static string DescribeAim(Scenario scenario) => scenario.Objective.Minimize switch
    {
        Goal.Burden => "the least burden",
        Goal.Cost => "the least cost",
        _ =>
            $"the least cost and burden together, with a unit of burden worth {Numbers.Money(scenario.Objective.Value, scenario.Currency)}",
    };

    private static string DescribeBudget(Scenario scenario)
    {
        Budget budget = scenario.Budget;
        var parts = new List<string>();
        if (budget.Total is { } total)
            parts.Add($"{Money(total)} in total");
        if (budget.PerPeriod is { } amounts)
        {
            string each = amounts.Min() == amounts.Max() ? Money(amounts[0]) : $"{Money(amounts.Min())} to {Money(amounts.Max())}";
            parts.Add($"{each} a period, {(budget.CarryOver ? "carried over" : "lost")} if unspent");
        }

        return parts.Count == 0 ? "none" : string.Join("; ", parts);

        string Money(double amount) => Numbers.Money(amount, scenario.Currency);
    }
}

using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Briefs.Front;
using DrugControl.Reports.Documents;
using static DrugControl.Reports.Briefs.Words;

namespace DrugControl.Reports.Briefs.Sections;

/// <summary>The funded plan as those who run it need it: its levels, and the limits that shape it.</summary>
internal sealed class PlanSection(AppraisalReport appraisal)
{
    private const int MostLimits = 14;

    // A limit with less room than this is called tight.
    private const double Tight = 0.02;

    private readonly Scenario scenario = appraisal.Scenario;

    public IEnumerable<Block> Blocks()
    {
        if (appraisal.Funded is not { Run: { } run, Resolved: { } resolved })
            yield break;

        yield return new Heading("The plan in detail");
        if (appraisal.Accounts.Count > 0)
        {
            yield return new Paragraph(Sentences(GrantRules(), Steadiness(run, resolved.Plan))) { KeepsWithNext = true };
            yield return ByYear();
        }

        yield return new Paragraph(
            "A level is a programme’s intensity in the model, where 0 is off. "
                + (scenario.Grants is null
                    ? "What a level costs, and how many it reaches," : "The level that a grant buys, and how many it reaches,")
                + " can change as the numbers of people do. The data file schedule.csv has the level, spend and people reached for every "
                + "budget period.")
        {
            KeepsWithNext = true,
        };
        yield return new Figure(LevelsChart.Of(appraisal, run));
        if (run.Limits.Count > 0)
            yield return Limits(run);
        if (resolved.Plan?.BindingRules is { Count: > 0 } rules)
            yield return new Paragraph(FullStop(Upper(List(rules, 6))), "Rules that hold the plan back.");
    }

    public IEnumerable<Table> Data()
    {
        if (appraisal.Funded?.Run is { } run)
            yield return Schedule(run);

        var points = from option in appraisal.Comparison.Strategies
                     where option == appraisal.Baseline || option == appraisal.Reference || option == appraisal.Featured
                     from i in Enumerable.Range(0, option.Run!.Time.Count)
                     select (option.Name, option.Run, Index: i);
        var table =
            Rows(points).Column("Option", p => p.Name).Column("Time", p => Cell.Exact(Calendar.AxisTime(scenario, p.Run.Time[p.Index])));
        foreach (string name in appraisal.Baseline.Run!.Indicators.Keys)
            table.Column(name, p => Cell.Exact(p.Run.Indicators[name][p.Index]));
        foreach (string name in scenario.Model.StateNames)
            table.Column(name, p => Cell.Exact(p.Run.States[name][p.Index]));
        yield return table.Build("time-courses", "The model’s course over time");
    }

    private TableBuilder<T> Rows<T>(IEnumerable<T> items) => new(scenario, items);

    private string GrantRules() => Sentences(
        "Each grant is spent evenly through its period. If costs turn out higher, the programme does less, so no budget is overrun.",
        scenario.Grants!.Inflation == 0 ? null : $"Grants are cash, and prices rise by {Numbers.Percent(scenario.Grants.Inflation, 3)} a year.");

    private string? Steadiness(Run run, Plan? plan) => plan?.WithoutSteadiness is not { } free ? null
        : plan.BindingRules.Contains(ScheduleRules.Steadiness)
            ? $"Steady funding has a price: the best plan found with breaks and any change allowed {Gains.Difference(scenario, free, run)}."
            : "Steady funding costs next to nothing here, against the best plan found with breaks and any change allowed.";

    private Table ByYear() => Rows(appraisal.Accounts)
        .Column("Year", year => Upper(year.Name))
        .Money("Budget arriving", year => year.Budget)
        .Money("Spend", year => year.Name == AccountYear.FollowUpName ? null : year.Spend)
        .Money("Of which not usable", year => Math.Round(year.Unused))
        .Money(scenario.Budget is { PerPeriod: not null, CarryOver: false } ? "Budget left" : "Carried over", year => year.Left)
        .Money("Savings in other costs", year => year.Savings)
        .Build("by-year", "Spend and savings by year", Sentences(
            "Cash, not discounted.",
            appraisal.Accounts.Any(year => year.Savings is not null)
                ? "Savings fall to whoever pays those costs, and do not return to this budget." : null));

    private Table Schedule(Run run)
    {
        var rows = from place in run.Regions.Count > 0 ? run.Regions : new Dictionary<string, Run> { [""] = run }
                   from funding in Funding.Of(scenario, place.Value)
                   from period in Enumerable.Range(0, scenario.Periods)
                   select (Region: place.Key, Funding: funding, Period: period);
        return Rows(rows)
            .Column("Period", row => Upper(Calendar.PeriodName(scenario, row.Period)))
            .Column("Region", row => row.Region)
            .Column("Programme", row => row.Funding.Programme.Label)
            .Column("Level", row => Cell.Exact(Numbers.Round(row.Funding.Levels[row.Period], 12)))
            .Column(ColumnUnit.For([]).MoneyHeading("Spend", scenario), row => Cell.Exact(row.Funding.Spend[row.Period]))
            .Column("People reached", row => Cell.Exact(row.Funding.Reach?[row.Period]))
            .Build(
                "schedule",
                "The recommended plan in every budget period",
                "A level that changes within a period is shown as its average.");
    }

    private Table Limits(Run run)
    {
        bool Binds(LimitStatus limit) => appraisal.Binding.Any(binding => binding.Name == limit.Name);
        HashSet<LimitStatus> shown =
            [.. run.Limits.OrderBy(limit => !Binds(limit)).ThenByDescending(limit => limit.Breach).Take(MostLimits)];
        return Rows(run.Limits.Where(shown.Contains))
            .Column("Limit", limit => limit.InWords(scenario))
            .Column("Set at", limit => ColumnUnit.Worded(limit.Bound))
            .Column("The plan", limit => ColumnUnit.Worded(Math.Abs(limit.Breach) <= LimitStatus.Tolerance ? limit.Bound : limit.Value))
            .Column(
                "Standing", limit => Binds(limit) ? "Holds the plan back" : limit.Breach > -Tight ? "Little or no room" : "Room to spare")
            .Build(
                "limits",
                "The plan against its limits",
                shown.Count < run.Limits.Count ? $"The tightest {Count(shown.Count)} of {Count(run.Limits.Count)}. All are kept." : "");
    }
}

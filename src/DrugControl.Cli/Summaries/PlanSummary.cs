using System.Text;
using DrugControl.Appraisal;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Cli.Summaries;

/// <summary>A plan in words and tables: the schedule, what it costs and whom it reaches, and the evidence that it is good.</summary>
internal static class PlanSummary
{
    public static string Of(Scenario scenario, Plan plan, Run? baseline, IReadOnlyList<AccountYear> years, bool isRobust)
    {
        Run run = plan.Run;
        var text = new StringBuilder();
        text.Append(scenario.Title.Length > 0 ? scenario.Title : scenario.Name).Append('\n');
        text.Append(Headline(plan.Status, isRobust)).Append('\n');
        string money = RunSummary.InCurrency(scenario);
        if (scenario.Grants is not null)
            Section($"Grants{money}", Table(scenario, WithSum(run.Grants), hasTotals: true));
        if (run.Regions.Count > 0)
            Section($"{(scenario.Grants is null ? "Levels" : "Grants")} in each region, period by period", ByRegion(plan));
        else
            Section(scenario.Grants is null ? "Levels" : "Mean levels that the grants buy",
                Table(scenario, Plan.ScheduleOf(run), hasTotals: false));
        if (scenario.Grants is null)
            Section($"Spend{money}", Table(scenario, WithSum(run.SpendByControl), hasTotals: true));
        else
            Section($"By year, in cash{money}", Years(scenario, years));
        if (run.ReachByControl.Count > 0)
            Section("People reached", Table(scenario, run.ReachByControl, hasTotals: true));
        if (run.Regions.Count > 0)
            Section("Regions", RegionOutcomes(scenario, plan, baseline));
        Section("Outcomes", RunSummary.Outcomes(scenario, "Plan", run, baseline));
        Section("Evidence", string.Concat(new PlanEvidence(scenario, plan, isRobust).Lines().Select(line => $"- {line}\n")));
        return text.ToString();

        void Section(string heading, string body) => text.Append('\n').Append(heading).Append('\n').Append(body);
    }

    /// <summary>An amount of the objective, in its unit.</summary>
    public static string Amount(Scenario scenario, double amount) => scenario.Objective.Minimize == Goal.Burden
        ? $"{Numbers.Text(amount)} {scenario.Objective.Unit}"
        : Numbers.Money(amount, scenario.Currency) + (scenario.Objective.Minimize == Goal.Net ? " of net benefit" : "");

    private static string Headline(PlanStatus status, bool isRobust) => status switch
    {
        PlanStatus.Proven => "The best schedule there is: every other was simulated or ruled out.",
        PlanStatus.TimeLimit =>
            "STOPPED AT THE TIME LIMIT. This is the best schedule so far; it keeps every limit, but better ones are likely.",
        PlanStatus.Interrupted => "INTERRUPTED. This is the best schedule so far; it keeps every limit, but better ones are likely.",
        _ when isRobust => "The best robust schedule found, shown at the stated parameter values. It is not proven best.",
        _ => "The best schedule found. Not every schedule was tried, so it is not proven best.",
    };

    private static Dictionary<string, IReadOnlyList<double>> WithSum(IReadOnlyDictionary<string, IReadOnlyList<double>> columns) =>
        new(columns)
        {
            ["all together"] = [.. columns.Values.SelectMany(column => column.Index())
            .GroupBy(cell => cell.Index, (_, cells) => cells.Sum(cell => cell.Item))]
        };

    private static string Years(Scenario scenario, IReadOnlyList<AccountYear> years)
    {
        return TextTable.Of(
            years,
            year => year.Name,
            Column("budget", year => year.Budget),
            Column(scenario.Programmes.Any(p => p.SetupCost > 0) ? "grants and set-up" : "grants", year => year.Spend),
            Column("not used", year => years.Any(any => any.Unused >= 0.5) ? Math.Round(year.Unused) : null),
            Column(scenario.Budget is { PerPeriod: not null, CarryOver: false } ? "budget left" : "carried over", year => year.Left),
            Column("savings in other costs", year => year.Savings));

        static (string, Func<AccountYear, string>) Column(string heading, Func<AccountYear, double?> amount) =>
            (heading, year => amount(year) is { } value ? Numbers.Text(value, 3) : "");
    }

    private static string Table(Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> columns, bool hasTotals)
    {
        var table = new TextTable(["", .. columns.Keys]);
        int digits = hasTotals || scenario.Grants is not null ? 3 : 6;
        for (int k = 0; k < scenario.Periods; k++)
            table.Add([Calendar.PeriodName(scenario, k),
                .. columns.Values.Select(column => Numbers.Text(column.ElementAtOrDefault(k), digits))]);
        if (hasTotals && scenario.Periods > 1)
            table.Add(["total", .. columns.Values.Select(column => Numbers.Text(column.Sum(), digits))]);
        return table.ToString();
    }

    private static string ByRegion(Plan plan)
    {
        var table = new TextTable(["", .. Enumerable.Range(1, plan.Run.SpendByPeriod.Count).Select(k => Numbers.Text(k))]);
        foreach ((string region, Run run) in plan.Run.Regions)
        {
            var funded = (run.Grants.Count > 0 ? run.Grants : Plan.ScheduleOf(run)).Where(row => row.Value.Any(level => level != 0)).ToList();
            table.Add(funded.Count == 0 ? $"{region}: nothing" : region);
            foreach ((string control, IReadOnlyList<double> levels) in funded)
                table.Add([$"  {control}", .. levels.Select(level => Numbers.Text(level, 6))]);
        }

        return table.ToString();
    }

    private static string RegionOutcomes(Scenario scenario, Plan plan, Run? baseline)
    {
        string[] byHead = plan.ByPopulation is null ? [] : ["spend if shared by population", "averted then"];
        var table = new TextTable(["", $"spend{RunSummary.InCurrency(scenario)}", "burden", "averted", .. byHead]);
        foreach ((string name, Run run) in plan.Run.Regions)
        {
            string[] otherwise = plan.ByPopulation?.Regions[name] is { } other ? [Numbers.Text(other.Spend), Averted(other)] : [];
            table.Add([name, Numbers.Text(run.Spend), Numbers.Text(run.Burden), Averted(run), .. otherwise]);

            string Averted(Run by) => baseline is null ? "" : Numbers.Text(baseline.Regions[name].Burden - by.Burden);
        }

        return table.ToString();
    }
}

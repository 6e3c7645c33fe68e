using System.Text;
using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Cli.Summaries;

/// <summary>A plan in words and tables: the schedule, what it costs and whom it reaches, and the evidence that it is good.</summary>
internal static class PlanSummary
{
    private const int MostNamed = 6;

    // The relative error of an objective from the accurate simulator, and from the optimiser that finds the relaxed optimum.
    private const double SimulationError = 1e-9, RelaxationError = 1e-5;

    public static string Of(Scenario scenario, Plan plan, Run? baseline, bool isRobust)
    {
        Run run = plan.Run;
        var text = new StringBuilder();
        text.Append(scenario.Title.Length > 0 ? scenario.Title : scenario.Name).Append('\n');
        text.Append(Headline(plan.Status, isRobust)).Append('\n');
        if (run.Regions.Count == 0)
            Section("Levels", Table(scenario, Plan.ScheduleOf(run), hasTotals: false));
        else
            Section("Levels in each region, period by period", RegionLevels(plan));
        var spend = new Dictionary<string, IReadOnlyList<double>>(run.SpendByControl) { ["all together"] = run.SpendByPeriod };
        Section($"Spend{RunSummary.InCurrency(scenario)}", Table(scenario, spend, hasTotals: true));
        if (run.ReachByControl.Count > 0)
            Section("People reached", Table(scenario, run.ReachByControl, hasTotals: true));
        if (run.Regions.Count > 0)
            Section("Regions", RegionOutcomes(scenario, plan, baseline));
        Section("Outcomes", RunSummary.Outcomes(scenario, "Plan", run, baseline));
        Section("Evidence", string.Concat(Evidence(scenario, plan, isRobust).Select(line => $"- {line}\n")));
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

    private static string Table(Scenario scenario, IReadOnlyDictionary<string, IReadOnlyList<double>> columns, bool hasTotals)
    {
        var table = new TextTable(["", .. columns.Keys]);
        int digits = hasTotals ? 3 : 6;
        for (int k = 0; k < scenario.Periods; k++)
            table.Add([Calendar.PeriodName(scenario, k), .. columns.Values.Select(column => Numbers.Text(column[k], digits))]);
        if (hasTotals && scenario.Periods > 1)
            table.Add(["total", .. columns.Values.Select(column => Numbers.Text(column.Sum(), digits))]);
        return table.ToString();
    }

    private static string RegionLevels(Plan plan)
    {
        var table = new TextTable(["", .. Enumerable.Range(1, plan.Run.SpendByPeriod.Count).Select(k => Numbers.Text(k))]);
        foreach ((string region, Run run) in plan.Run.Regions)
        {
            var funded = Plan.ScheduleOf(run).Where(row => row.Value.Any(level => level != 0)).ToList();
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

    private static IEnumerable<string> Evidence(Scenario scenario, Plan plan, bool isRobust)
    {
        yield return Relaxation(scenario, plan);
        if (plan.EvenEffort is { IsAffordable: false })
            yield return "There is no even effort to compare with: every control at its least already passes a budget.";
        else if (plan.EvenEffort is { } even)
            yield return Gain($"even effort (every control at {Numbers.Percent(even.Share, 3)} of its range)", even.Run);
        if (plan.ByPopulation is { } byHead)
            yield return Gain("sharing the money by population", byHead);
        if (plan.MoneyLeft is { } left)
            yield return $"Money left: {Money(left)} of {Money(scenario.Budget.Available ?? 0)}.";
        if (plan.IsCutShort || isRobust)
            yield break;
        string[] binding = [.. plan.Binding.Select(limit => limit.Name), .. plan.BindingRules];
        yield return binding.Length == 0
            ? "No limit binds: no small change that a limit forbids would do better."
            : $"Limits that bind: {string.Join("; ", binding.Take(MostNamed))}"
                + (binding.Length > MostNamed ? $"; and {Numbers.Text(binding.Length - MostNamed)} more (see --json)." : ".");

        string Money(double amount) => Numbers.Money(amount, scenario.Currency);

        string Gain(string name, Run other)
        {
            double gain = other.Objective - plan.Run.Objective;
            string verdict = Math.Abs(gain) <= SimulationError * Math.Abs(other.Objective) ? $"No different from {name}"
                : $"{(gain > 0 ? "Better" : "Worse")} than {name} by {Amount(scenario, Math.Abs(gain))}";
            return other.Limits.FirstOrDefault(limit => !limit.IsKept) is { } broken
                ? $"{verdict}. That yardstick does not keep {broken.Name}."
                : gain < 0 && !isRobust ? $"{verdict}. That yardstick is not held to the levels and rules."
                : verdict + ".";
        }
    }

    private static string Relaxation(Scenario scenario, Plan plan)
    {
        if (plan.RelaxedObjective is not { } relaxed)
            return $"The relaxed optimum was not found, so there is no gap to report. {plan.RelaxationFailure}";
        double gap = plan.Run.Objective - relaxed, noise = RelaxationError * Math.Abs(relaxed);
        string share = plan.Gap is { } relative ? $" ({Numbers.Percent(Math.Abs(relative))} of the objective)" : "";
        return gap < -noise ? $"The plan beats the relaxed optimum found{share}, which is therefore only a local one."
            : gap <= noise ? "The plan matches the relaxed optimum, in which levels may take any value."
            : $"Gap to the relaxed optimum, with any levels and no schedule rules: {Amount(scenario, gap)}{share}.";
    }
}

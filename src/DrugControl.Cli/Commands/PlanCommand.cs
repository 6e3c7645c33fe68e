using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Json;
using DrugControl.Uncertainty;

namespace DrugControl.Cli.Commands;

internal sealed class PlanCommand : ScenarioCommand
{
    private const double MostSeconds = 1e6;

    private readonly Option<string> budgets = new("--budgets")
    {
        Description = "Also plan these totals: a list (5m,10m,20m) or a range (0:20m or 0:20m:2.5m)",
        HelpName = "TOTALS",
    };

    private readonly Option<bool> delay = new("--delay") { Description = "Also give the cost of starting one period late (as --budgets does)" };
    private readonly Option<double?> timeLimit = new("--time-limit") { Description = "Stop after this long, with the best so far", HelpName = "SECONDS" };
    private readonly Option<double?> effort = new("--effort") { Description = "Search this many times as hard (default: 1)", HelpName = "N" };
    private readonly Option<bool> robust = new("--robust") { Description = "Best on average over the parameters' ranges, and seldom over budget" };
    private readonly Option<double?> chance = new("--chance") { Description = "With --robust: the share of draws within budget (default: 0.95)", HelpName = "P" };
    private readonly Option<int?> draws = new("--draws") { Description = "With --robust: draws to choose by, and again to judge by (default: 4000)", HelpName = "N" };
    private readonly Option<int?> seed = new("--seed") { Description = "With --robust: the seed of the draws (default: 1)", HelpName = "S" };

    public PlanCommand()
        : base("plan", "Find the best schedule of levels within the budget and the rules", "drugcontrol plan light-heavy --budgets 0:20m")
    {
        foreach (Option option in (Option[])[budgets, delay, timeLimit, effort, robust, chance, draws, seed])
            Options.Add(option);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<double>? totals = parsed.GetValue(budgets) is { } text ? BudgetList.Parse(text) : null;
        bool wantsDelay = totals is not null || parsed.GetValue(delay);
        RobustOptions? uncertainty = Robustness(parsed, wantsDelay);
        var deadline = new Deadline(TimeLimit(parsed));
        if (uncertainty is not null)
            RobustPlanner.Check(scenario, uncertainty);

        Plan plan = Planner.Plan(scenario, Now(), terminal.Interrupt);
        RobustPlan? safe = uncertainty is null ? null : RobustPlanner.Plan(scenario, plan, uncertainty, Now(), terminal.Interrupt);
        BudgetCurve? curve = totals is null ? null : BudgetCurve.Trace(scenario, totals, plan, Now(), terminal.Interrupt);
        Delay? late = wantsDelay && !terminal.Interrupt.IsCancellationRequested && !deadline.HasPassed
            ? Delay.Of(scenario, plan, Now(), terminal.Interrupt)
            : null;
        plan = safe?.Plan ?? plan;

        Warn(terminal, plan, safe);
        if (WantsJson(parsed))
            terminal.WriteJson(Json(plan, safe, curve, late));
        else
            terminal.Write(Text(scenario, plan, safe, curve, late));
        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;

        PlanOptions Now() => new()
        {
            Effort = parsed.GetValue(effort) ?? 1,
            TimeLimit = deadline.Left,
            KeepBestOnCancel = true,
            Progress = message => terminal.Progress(message + "..."),
        };
    }

    private static void Warn(Terminal terminal, Plan plan, RobustPlan? safe)
    {
        if (plan.IsCutShort)
            terminal.Warn("the search was stopped early, so this is only the best schedule so far.");
        if (safe is { MeetsChance: false })
        {
            terminal.Warn($"on fresh draws the budgets are kept in {Numbers.Percent(safe.Verdict.KeepsBudgets.Share, 4)}, "
                + "short of the target. Use more --draws, or a higher --chance.");
        }
    }

    private static JsonObject Json(Plan plan, RobustPlan? safe, BudgetCurve? curve, Delay? late)
    {
        JsonObject json = PlanJson.Of(plan);
        if (safe is not null)
            json["robust"] = PlanJson.Of(safe);
        if (curve is not null)
            json["budget_curve"] = PlanJson.Of(curve);
        if (late is not null)
            json["delay"] = PlanJson.Of(late);
        return json;
    }

    private static string Text(Scenario scenario, Plan plan, RobustPlan? safe, BudgetCurve? curve, Delay? late) =>
        PlanSummary.Of(scenario, plan, Baseline(scenario), safe is not null)
        + (safe is null ? "" : WhatIfSummary.Of(scenario, safe))
        + (curve is null ? "" : WhatIfSummary.Of(curve))
        + (late is null ? "" : WhatIfSummary.Of(scenario, late));

    // A model may diverge when left alone and still have a plan.
    private static Run? Baseline(Scenario scenario)
    {
        try
        {
            return Simulator.Simulate(scenario);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    private TimeSpan? TimeLimit(ParseResult parsed) => parsed.GetValue(timeLimit) switch
    {
        null => null,
        > 0 and <= MostSeconds and double seconds => TimeSpan.FromSeconds(seconds),
        double other => throw new InputException(
            $"--time-limit is {Numbers.Text(other)}.", $"Give a number of seconds above 0 and at most {Numbers.Text(MostSeconds)}."),
    };

    private RobustOptions? Robustness(ParseResult parsed, bool wantsWhatIf)
    {
        if (!parsed.GetValue(robust))
        {
            return Array.Find((Option[])[chance, draws, seed], option => parsed.GetResult(option) is { Implicit: false }) is { } stray
                ? throw new InputException($"{stray.Name} applies only to a robust plan.", $"Add --robust, or leave out {stray.Name}.")
                : null;
        }

        return wantsWhatIf
            ? throw new InputException("--budgets and --delay describe the ordinary plan, not the robust one.", "Run them without --robust.")
            : new RobustOptions(parsed.GetValue(chance) ?? RobustOptions.UsualChance, parsed.GetValue(draws) ?? RobustOptions.UsualDraws, parsed.GetValue(seed) ?? 1);
    }
}

using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Appraisal;
using DrugControl.Cli.Summaries;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;
using DrugControl.Uncertainty;

namespace DrugControl.Cli.Commands;

internal sealed class PlanCommand : ScenarioCommand
{
    private const double MostSeconds = 1e6;

    private readonly Option<string> budgets =
        new("--budgets") { Description = "Also plan these totals: a list (5m,10m) or a range (0:20m, 0:20m:2m)", HelpName = "TOTALS" };
    private readonly Option<bool> delay = new("--delay") { Description = "Also give the cost of a late start, as --budgets does" };
    private readonly Option<double?> timeLimit =
        new("--time-limit") { Description = "Stop searching after this long, and give the best so far", HelpName = "SECONDS" };
    private readonly Option<double?> effort = new("--effort") { Description = "Search N times as hard [default: 1]", HelpName = "N" };
    private readonly Option<bool> robust = Flags.Robust();
    private readonly Option<double?> chance =
        new("--chance") { Description = "With --robust: the share of draws that must keep the budgets [default: 0.95]", HelpName = "P" };
    private readonly Option<int?> draws =
        Flags.Draws("With --robust: draws to choose by, and as many to judge by [default: 4000]");
    private readonly Option<int?> seed = Flags.Seed("With --robust: the draws' seed");
    private readonly Option<string?> output = Flags.OutFolder("Write the schedule, and any yearly accounts and budget curve, there as CSV");
    private readonly Option<bool> force = Flags.Force();

    public PlanCommand()
        : base("plan", "Find the best grants, or schedule of levels, within the budget and the rules",
            "drugcontrol plan light-heavy --budgets 0:20m")
    {
        this.AddOptions(budgets, delay, timeLimit, effort, robust, chance, draws, seed, output, force);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        OutputFolder? folder = parsed.GetValue(output) is { } path ? new(path, Name, scenario.InputPaths, parsed.GetValue(force)) : null;
        Answers answers = Answer(scenario, parsed, terminal);
        Warn(terminal, answers);
        IReadOnlyList<string> files = folder is null ? [] : Write(folder, scenario, answers);
        if (WantsJson(parsed))
            terminal.WriteJson(Json(answers, files));
        else
            terminal.Write(Text(scenario, answers) + (files.Count == 0 ? "" : $"\nWrote {string.Join(" and ", files)}.\n"));
        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static void Warn(Terminal terminal, Answers answers)
    {
        if (answers.Plan.IsCutShort)
            terminal.Warn("the search was stopped early, so this is only the best schedule so far.");
        if (answers.Robust is { MeetsChance: false, Verdict.KeepsBudgets.Share: var share })
        {
            terminal.Warn(
                $"on fresh draws the budgets are kept in {Numbers.Percent(share, 4)}, short of the target. Raise --draws or --chance.");
        }
    }

    // The best so far is worth keeping, so Ctrl-C does not stop it being written.
    private static IReadOnlyList<string> Write(OutputFolder folder, Scenario scenario, Answers answers)
    {
        string name = answers.Plan.IsCutShort ? "schedule-so-far.csv" : "schedule.csv";
        folder.Add(name, PlanTables.Schedule(scenario, answers.Plan.Run).ToBytes());
        if (answers.Years.Count > 0)
            folder.Add("by-year.csv", PlanTables.Years(answers.Years).ToBytes());
        if (answers.Curve is { } curve)
            folder.Add("budget-curve.csv", PlanTables.Curve(curve).ToBytes());
        return folder.Commit(CancellationToken.None);
    }

    private static JsonObject Json(Answers answers, IReadOnlyList<string> files)
    {
        JsonObject json = PlanJson.Of(answers.Plan);
        if (answers.Years.Count > 0)
            json["by_year"] = PlanJson.Of(answers.Years);
        if (answers.Robust is { } safe)
            json["robust"] = PlanJson.Of(safe);
        if (answers.Curve is { } curve)
            json["budget_curve"] = PlanJson.Of(curve);
        if (answers.Delay is { } late)
            json["delay"] = PlanJson.Of(late);
        json["files"] = JsonValues.List(files);
        return json;
    }

    private static string Text(Scenario scenario, Answers answers) =>
        PlanSummary.Of(scenario, answers.Plan, answers.Baseline, answers.Years, answers.Robust is not null)
        + (answers.Robust is { } safe ? WhatIfSummary.Of(scenario, safe) : "")
        + (answers.Curve is { } curve ? WhatIfSummary.Of(curve) : "")
        + (answers.Delay is { } late ? WhatIfSummary.Of(scenario, late) : "");

    private Answers Answer(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<double>? totals = parsed.GetValue(budgets) is { } text ? BudgetList.Parse(text) : null;
        bool wantsDelay = totals is not null || parsed.GetValue(delay);
        RobustOptions? uncertainty = Robustness(parsed, wantsDelay);
        if (uncertainty is not null)
            RobustPlanner.Check(scenario, uncertainty);
        (Deadline deadline, CancellationToken interrupt) = (new Deadline(TimeLimit(parsed)), terminal.Interrupt);

        Plan plan = Planner.Plan(scenario, Now(), interrupt);
        RobustPlan? safe = uncertainty is null ? null : RobustPlanner.Plan(scenario, plan, uncertainty, Now(), interrupt);
        BudgetCurve? curve = totals is null ? null : BudgetCurve.Trace(scenario, totals, plan, Now(), interrupt);
        Delay? late = !wantsDelay ? null
            : interrupt.IsCancellationRequested || deadline.HasPassed ? new Delay(plan.Run, null) { IsCutShort = true }
            : Delay.Of(scenario, plan, Now(), interrupt);
        (Plan shown, Run? baseline) = (safe?.Plan ?? plan, plan.NoIntervention ?? RunSummary.Baseline(scenario));
        return new Answers(shown, baseline, AccountYear.Of(scenario, shown.Run, baseline, CancellationToken.None), safe, curve, late);

        PlanOptions Now() => new()
        {
            Effort = parsed.GetValue(effort) ?? 1,
            TimeLimit = deadline.Left,
            KeepBestOnCancel = true,
            Progress = message => terminal.Progress(message + "..."),
        };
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
            return parsed.FirstGiven(chance, draws, seed) is { } stray
                ? throw new InputException($"{stray.Name} applies only to a robust plan.", $"Add --robust, or leave out {stray.Name}.")
                : null;
        }

        return wantsWhatIf
            ? throw new InputException(
                "--budgets and --delay describe the ordinary plan, not the robust one.", "Run them without --robust.")
            : new RobustOptions(
                parsed.GetValue(chance) ?? RobustOptions.UsualChance,
                parsed.GetValue(draws) ?? RobustOptions.UsualDraws,
                parsed.GetValue(seed) ?? Flags.DefaultSeed);
    }

    private sealed record Answers(
        Plan Plan, Run? Baseline, IReadOnlyList<AccountYear> Years, RobustPlan? Robust, BudgetCurve? Curve, Delay? Delay);
}

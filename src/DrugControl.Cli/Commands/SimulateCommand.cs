using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Cli.Summaries;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

internal sealed class SimulateCommand : ScenarioCommand
{
    private readonly Option<string?> strategy = new("--strategy")
    {
        Description = "One of the scenario's strategies, or a default one such as \"All together\" [default: no intervention]",
        HelpName = "NAME",
    };

    private readonly Option<string?> output = Flags.OutFolder("Write the time courses and the spending there as CSV");
    private readonly Option<bool> force = Flags.Force();

    public SimulateCommand()
        : base(
            "simulate",
            "Run the model with no intervention, or under one strategy",
            "drugcontrol simulate light-heavy --strategy \"Even effort\"")
    {
        this.AddOptions(strategy, output, force);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        Strategy chosen = parsed.GetValue(strategy) is { } name ? StrategyList.Find(scenario, name) : Strategy.NoIntervention;
        terminal.Progress($"Running {chosen.Name}");
        ResolvedStrategy resolved = StrategyResolver.Resolve(scenario, chosen, terminal.Interrupt);
        IReadOnlyList<string> files = parsed.GetValue(output) is { } folder
            ? Write(new OutputFolder(folder, Name, scenario.InputPaths, parsed.GetValue(force)), scenario, resolved.Run!, terminal)
            : [];
        if (WantsJson(parsed))
        {
            JsonObject json = RunJson.Of(resolved.Run!);
            json.Insert(0, "strategy", chosen.Name);
            json["broken_rules"] = JsonValues.List(resolved.BrokenRules);
            json["files"] = JsonValues.List(files);
            terminal.WriteJson(json);
            return ExitCode.Done;
        }

        Summarise(scenario, resolved, terminal);
        if (files.Count > 0)
            terminal.WriteLine($"\nWrote {string.Join(" and ", files)}.");
        return ExitCode.Done;
    }

    private static IReadOnlyList<string> Write(OutputFolder folder, Scenario scenario, Run run, Terminal terminal)
    {
        folder.Add("time-courses.csv", ResultTables.TimeCourses(scenario, run).ToBytes());
        folder.Add("spending.csv", ResultTables.Spending(scenario, run).ToBytes());
        return folder.Commit(terminal.Interrupt);
    }

    private static void Summarise(Scenario scenario, ResolvedStrategy resolved, Terminal terminal)
    {
        Run run = resolved.Run!;
        bool isBaseline = resolved.Strategy == Strategy.NoIntervention;
        Run? baseline = isBaseline ? null : StrategyResolver.TryResolve(scenario, Strategy.NoIntervention, null, terminal.Interrupt).Run;
        if (scenario.Title.Length > 0)
            terminal.WriteLine(scenario.Title + "\n");
        terminal.WriteLine(RunSummary.Outcomes(scenario, resolved.Strategy.Name, run, baseline));
        terminal.Write(Compartments(scenario, run));
        if (!isBaseline)
            terminal.Write("\nSpending\n" + RunSummary.ByPeriod(scenario, run, (control, k) => Numbers.Text(run.SpendByControl[control][k])));
        if (Math.Round(run.Unused) > 0)
            terminal.WriteLine(
                $"Of that, {Numbers.Money(Math.Round(run.Unused), scenario.Currency)} is more than the programmes can use, and is no cost.");

        string[] broken = [.. StrategyComparer.BrokenLimits(scenario, run), .. resolved.BrokenRules];
        if (broken.Length > 0)
            terminal.WriteLine("\nThis run breaks:\n  " + string.Join("\n  ", broken));
    }

    private static string Compartments(Scenario scenario, Run run)
    {
        int horizon = run.Time.TakeWhile(t => t <= scenario.HorizonTime).Count() - 1;
        int[] moments = scenario.FollowUp > 0 ? [0, horizon, run.Time.Count - 1] : [0, run.Time.Count - 1];
        var table = new TextTable(scenario.FollowUp > 0 ? ["", "Start", "Horizon", "After follow-up"] : ["", "Start", "End"]);
        foreach ((string name, string label, _) in scenario.Model.Compartments)
            table.Add([label == name ? name : $"{label} ({name})", .. moments.Select(i => Numbers.Text(run.States[name][i], 5))]);
        return table.ToString();
    }
}

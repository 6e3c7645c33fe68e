using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Cli.Summaries;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Json;

namespace DrugControl.Cli.Commands;

internal sealed class AnalyzeCommand : ScenarioCommand
{
    private const double YearsForAModelAlone = 20;

    private readonly Option<string> strategy =
        new("--strategy") { Description = "Hold the controls at this strategy's levels", HelpName = "NAME" };
    private readonly Option<string> levels =
        new("--controls") { Description = "Hold these controls at these levels", HelpName = "NAME=LEVEL,..." };
    private readonly Option<double?> at =
        new("--at") { Description = "Freeze the model, and the strategy, at this t [default: the start]", HelpName = "T" };
    private readonly Option<string> region =
        new("--region") { Description = "The region to analyse [default: the first]", HelpName = "NAME" };
    private readonly SamplingFlags sampling;
    private readonly FigureFlags figures;

    public AnalyzeCommand()
        : base("analyze", "Find R0, the equilibria and their stability, and which parameters matter",
            "drugcontrol analyze education --charts", acceptsModel: true)
    {
        this.AddOptions(strategy, levels, at, region);
        (sampling, figures) = (new SamplingFlags(this), new FigureFlags(this));
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Scenario scenario = ScenarioFile.Load(RequiredFile(parsed), AcceptsModel, out bool isModel);
        foreach (string warning in scenario.Warnings)
            terminal.Warn(warning);
        return Run(isModel ? scenario with { Horizon = YearsForAModelAlone / scenario.Model.TimeUnit.Years } : scenario, parsed, terminal);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        double time = parsed.GetValue(at) ?? scenario.StartTime;
        if (!double.IsFinite(time))
            throw new InputException(
                "--at is not a finite number.", $"Give a value of t, such as {Numbers.Text(scenario.StartTime)} for the start.");
        FrozenModel model = Analyzer.Freeze(scenario, Controls(parsed, scenario, time, terminal), parsed.GetValue(region), time);

        terminal.Progress("Searching for equilibria...");
        var report = AnalysisReport.Of(model, terminal.Interrupt);
        bool drawsFigures = figures.AreWanted(parsed);
        if (drawsFigures || sampling.IsWanted(parsed))
            report = report with { Sensitivity = sampling.Sample(parsed, report.Analysis, terminal) };
        IReadOnlyList<string> files = drawsFigures ? figures.Write(parsed, report, terminal) : [];

        if (WantsJson(parsed))
        {
            JsonObject json = AnalysisJson.Of(report);
            json["files"] = JsonValues.List(files);
            terminal.WriteJson(json);
        }
        else
        {
            terminal.Write(new AnalysisSummary(report, parsed.GetValue(strategy)).Write());
            terminal.WriteLine(
                files.Count > 0 ? $"\nWrote {files.Count / 3} figures, each as PNG, SVG and CSV, in {Path.GetDirectoryName(files[0])}"
                : "\nAdd --charts for the figures" + (report.Sensitivity is null ? ", or --samples 1000 for PRCC." : "."));
        }

        foreach (string warning in report.Warnings())
            terminal.Warn(warning);
        return ExitCode.Done;
    }

    private Dictionary<string, double> Controls(ParseResult parsed, Scenario scenario, double time, Terminal terminal)
    {
        if (parsed.GetValue(strategy) is { } name)
        {
            return parsed.GetValue(levels) is null
                ? LevelsOf(name, scenario, Analyzer.PlaceOf(scenario, parsed.GetValue(region)), time, terminal)
                : throw new InputException("--strategy and --controls both set the controls.", "Give one of them.");
        }

        var controls = new Dictionary<string, double>();
        foreach (string entry in FlagText.Items(parsed.GetValue(levels)))
        {
            if (entry.Split('=', StringSplitOptions.TrimEntries) is not [string control, string text]
                || FlagText.Number(text) is not { } level
                || !controls.TryAdd(control, level))
            {
                throw new InputException(
                    $"--controls cannot use '{entry}'.", "Give each control once, as NAME=LEVEL, with commas between.");
            }
        }

        return controls;
    }

    private static Dictionary<string, double> LevelsOf(string name, Scenario scenario, int place, double time, Terminal terminal)
    {
        double elapsed = time - scenario.StartTime;
        if (elapsed < 0 || elapsed > scenario.Horizon)
        {
            throw new InputException(
                $"The strategy sets no controls at t = {Numbers.Text(time)}.",
                $"Give an --at from {Numbers.Text(scenario.StartTime)} to {Numbers.Text(scenario.HorizonTime)}.");
        }

        terminal.Progress("Working out the strategy...");
        Policy policy = StrategyResolver.Resolve(scenario, StrategyList.Find(scenario, name), terminal.Interrupt).Run!.Policies[place];
        PolicyPiece piece = policy.Pieces.Last(candidate => candidate.From <= elapsed);
        double share = (elapsed - piece.From) / (piece.To - piece.From);
        IEnumerable<double> now =
            piece.Start.Zip(piece.End, (a, b) => Math.Clamp(double.Lerp(a, b, share), Math.Min(a, b), Math.Max(a, b)));
        return scenario.ControlNames.Zip(now).ToDictionary();
    }
}

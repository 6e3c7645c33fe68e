using System.CommandLine;
using DrugControl.Cli.Summaries;
using DrugControl.Control;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Json;

namespace DrugControl.Cli.Commands;

internal sealed class OptimizeCommand : ScenarioCommand
{
    private readonly Option<double?> tolerance = new("--tolerance")
    {
        Description = "The relative accuracy wanted of the objective [default: 1e-5]",
        HelpName = "X",
    };

    private readonly Option<int?> starts = new("--starts")
    {
        Description = "Try this many starting policies, and report any rival optima; 1 is a fast single solve [default: 8]",
        HelpName = "N",
    };

    private readonly Option<string?> method = new("--method")
    {
        Description = "textbook is the plain sweep of the papers, for reproducing them [default: auto]",
        HelpName = "auto|textbook",
    };

    public OptimizeCommand()
        : base("optimize", "Find the best continuous controls, by Pontryagin's conditions", "drugcontrol optimize light-heavy --starts 20")
    {
        this.AddOptions(tolerance, starts, method);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        var defaults = new OptimizeOptions();
        var options = new OptimizeOptions
        {
            Tolerance = parsed.GetValue(tolerance) ?? defaults.Tolerance,
            Method = parsed.GetValue(method) switch
            {
                null or "auto" => SweepMethod.Auto,
                "textbook" => SweepMethod.Textbook,
                var other => throw new InputException($"There is no method '{other}'.", "Use auto or textbook."),
            },
            Progress = terminal.Progress,
        };
        options = parsed.GetValue(starts) is { } count ? options with { Starts = count } : options;
        Optimum optimum = Optimizer.Optimize(scenario, options, terminal.Interrupt);
        if (WantsJson(parsed))
            terminal.WriteJson(OptimumJson.Of(optimum));
        else
            terminal.Write(OptimumSummary.Of(scenario, optimum, options.Starts, RunSummary.Baseline(scenario, terminal.Interrupt)));
        return ExitCode.Done;
    }
}

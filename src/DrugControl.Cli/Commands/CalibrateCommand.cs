using System.CommandLine;
using DrugControl.Calibration;
using DrugControl.Cli.Summaries;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Calibration;
using DrugControl.Reports.Json;
using DrugControl.Reports.Output;

namespace DrugControl.Cli.Commands;

internal sealed class CalibrateCommand : ScenarioCommand
{
    private const string Preface = """
        # Written by drugcontrol calibrate. It starts where the data end.
        # The fitted values, the starting sizes and their correlations belong together: to change one, fit again.

        """;

    private readonly Option<string?> output = Flags.OutFile("Write a scenario that starts where the data end");

    private readonly Option<int?> holdOut = new("--hold-out")
    {
        Description = "Fit without the last N times, and score the forecast beside a straight line",
        HelpName = "N",
    };

    private readonly Option<string?> charts = new("--charts")
    {
        Description = "Write the chart of model against data as PNG, SVG and CSV [default: reports/NAME]",
        HelpName = "DIR",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> starts = new("--starts")
    {
        Description = $"Starts of the search [default: {CalibrateOptions.DefaultStarts}]",
        HelpName = "N",
    };

    private readonly Option<long?> seed = new("--seed") { Description = "The seed of the starts [default: 1]", HelpName = "S" };
    private readonly Option<bool> force = Flags.ForceAny();

    public CalibrateCommand()
        : base(
            "calibrate", "Fit the model to data, and carry the fit into a new scenario", "drugcontrol calibrate us-opioids-fit --hold-out 3")
    {
        this.AddOptions(output, holdOut, charts, starts, seed, force);
    }

    protected override int Run(Scenario scenario, ParseResult parsed, Terminal terminal)
    {
        var options = new CalibrateOptions { HoldOut = parsed.GetValue(holdOut) ?? 0, Progress = terminal.Progress };
        options = options with { Starts = parsed.GetValue(starts) ?? options.Starts, Seed = parsed.GetValue(seed) ?? options.Seed };
        string? path = parsed.GetValue(output);
        if (path is not null)
            CheckOutput(scenario, options, path);

        Fit fit = Calibrator.Calibrate(scenario, options, terminal.Interrupt);
        Scenario? sequel = path is null ? null : Calibrator.CarryForward(fit, terminal.Interrupt);
        IReadOnlyList<string> figures = WriteFiles(fit, sequel, parsed, terminal);

        IReadOnlyList<string> warnings = sequel?.PastFit!.Warnings ?? fit.Warnings;
        if (WantsJson(parsed))
        {
            foreach (string warning in warnings)
                terminal.Warn(warning);
            terminal.WriteJson(FitJson.Of(fit, warnings, path is null ? figures : [path, .. figures]));
            return ExitCode.Done;
        }

        terminal.WriteLine(FitSummary.Of(fit, warnings));
        terminal.WriteLine(figures.Count > 0 ? $"Wrote {Wording.List(figures)}." : "Add --charts to see the model against the data.");
        if (sequel is not null)
            terminal.WriteLine(WhatNext(sequel, path!));
        else if (fit.HoldOut is null)
            terminal.WriteLine("Add --out FILE to write a scenario that goes on from this fit.");
        return ExitCode.Done;
    }

    private static void CheckOutput(Scenario scenario, CalibrateOptions options, string path)
    {
        Calibrator.CheckCanCarryForward(scenario, options.HoldOut);

        // Even with --force: the new scenario cannot be fitted again, so it is no replacement for its source.
        if (File.Exists(path) && scenario.InputPaths.Contains(Path.GetFullPath(path)))
            throw new InputException(
                "This file is an input of the fit, so --out cannot replace it.", "Give the new scenario another name.", path);
    }

    private static string WhatNext(Scenario sequel, string path)
    {
        string start = sequel.StartYear is { } year ? $"in {FitSummary.Time(year)}" : $"at t = {FitSummary.Time(sequel.StartTime)}";
        string length = sequel.Model.TimeUnit.Text(sequel.Horizon);
        return $"Wrote {path}, which starts {start} and plans {length}. Next: drugcontrol brief {Wording.AsTyped(path)}";
    }

    /// <summary>Returns the chart's files.</summary>
    private IReadOnlyList<string> WriteFiles(Fit fit, Scenario? sequel, ParseResult parsed, Terminal terminal)
    {
        // The write that could be refused goes first, so that a refusal leaves nothing behind.
        string? path = parsed.GetValue(output);
        bool isTaken = Path.Exists(path);
        if (isTaken)
            WriteSequel();
        IReadOnlyList<string> figures = parsed.GetResult(charts) is null ? [] : WriteChart(fit, parsed, terminal);
        if (!isTaken && sequel is not null)
            WriteSequel();
        return figures;

        void WriteSequel() => OutputFile.Write(
            path!, Preface + ScenarioWriter.Write(sequel!), null, fit.Scenario.InputPaths, parsed.GetValue(force), terminal.Interrupt);
    }

    private IReadOnlyList<string> WriteChart(Fit fit, ParseResult parsed, Terminal terminal)
    {
        Scenario scenario = fit.Scenario;
        var folder = new OutputFolder(
            parsed.GetValue(charts) ?? OutputFolder.DefaultPath(scenario.Name), Name, scenario.InputPaths, parsed.GetValue(force));
        folder.Add(FitChart.Of(fit));
        return folder.Commit(terminal.Interrupt);
    }
}

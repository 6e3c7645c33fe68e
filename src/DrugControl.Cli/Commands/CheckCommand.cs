using System.CommandLine;
using DrugControl.Analysis;
using DrugControl.Cli.Summaries;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Json;

namespace DrugControl.Cli.Commands;

internal sealed class CheckCommand() : FileCommand(
    "check", "Report every fault in a scenario or model, or say how it was understood", "drugcontrol check light-heavy", acceptsModel: true)
{
    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string file = RequiredFile(parsed);
        Scenario scenario;
        bool isModel;
        try
        {
            scenario = ScenarioFile.Load(file, acceptsModel: true, out isModel);
        }
        catch (InputException failure)
        {
            terminal.WriteError($"{failure.Message}\n\n{Wording.Count(failure.Diagnostics.Count, "fault")} found.");
            if (WantsJson(parsed))
                terminal.WriteJson(InputJson.Faulty(failure.Diagnostics));
            return ExitCode.BadInput;
        }

        List<string> warnings = [.. scenario.Warnings, .. Advice.OnModel(scenario), .. isModel ? [] : Advice.OnScenario(scenario)];
        if (!isModel && PopulationGrowth.Warning(scenario, terminal.Interrupt) is { } growth)
            warnings.Add(growth);
        warnings.ForEach(terminal.Warn);
        if (WantsJson(parsed))
        {
            terminal.WriteJson(InputJson.Valid(scenario, isModel, warnings));
            return ExitCode.Done;
        }

        string caveat = warnings.Count > 0 ? $", with {Wording.Count(warnings.Count, "warning")}" : "";
        terminal.WriteLine($"{file} is a valid {(isModel ? "model" : "scenario")}{caveat}.\n");
        foreach ((string subject, string text) in isModel ? ScenarioOutline.OfModel(scenario) : ScenarioOutline.Of(scenario))
            terminal.WriteLine($"{subject,-13}{text}");
        return ExitCode.Done;
    }
}

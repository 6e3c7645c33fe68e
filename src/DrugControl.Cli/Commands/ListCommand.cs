using System.CommandLine;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Json;

namespace DrugControl.Cli.Commands;

internal sealed class ListCommand() : Subcommand("list", "Show the built-in scenarios and models", "drugcontrol list")
{
    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Scenario[] scenarios = [.. BuiltIns.ScenarioNames.Select(name => ScenarioFile.Load(BuiltIns.Scenario(name)!))];
        Scenario[] models = [.. BuiltIns.ModelNames.Select(name => ScenarioFile.Load(BuiltIns.Model(name)!, acceptsModel: true))];
        if (WantsJson(parsed))
        {
            terminal.WriteJson(new JsonObject
            {
                ["scenarios"] = JsonValues.List(scenarios, InputJson.Scenario),
                ["models"] = JsonValues.List(models, InputJson.Model),
            });
            return ExitCode.Done;
        }

        int width = scenarios.Concat(models).Max(each => each.Name.Length);
        terminal.WriteLine("Scenarios, which any command takes by name in place of a file:");
        foreach (Scenario scenario in scenarios)
            terminal.WriteLine($"  {scenario.Name.PadRight(width)}  {scenario.Title}");
        terminal.WriteLine("\nModels, which a scenario names with 'model: NAME':");
        foreach (Scenario model in models)
            terminal.WriteLine($"  {model.Name.PadRight(width)}  {model.Title} ({string.Join(", ", model.Model.StateNames)})");
        terminal.WriteLine("\nTo start your own from one: drugcontrol new my-town.yaml --from NAME");
        return ExitCode.Done;
    }
}

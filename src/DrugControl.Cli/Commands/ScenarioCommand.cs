using System.CommandLine;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Cli.Commands;

/// <summary>A command that works on a loaded scenario, after its warnings have been shown.</summary>
internal abstract class ScenarioCommand(string name, string description, string example, bool acceptsModel = false)
    : FileCommand(name, description, example, acceptsModel)
{
    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Scenario scenario = ScenarioFile.Load(RequiredFile(parsed), AcceptsModel, out _);
        foreach (string warning in scenario.Warnings)
            terminal.Warn(warning);
        return Run(scenario, parsed, terminal);
    }

    protected abstract int Run(Scenario scenario, ParseResult parsed, Terminal terminal);
}

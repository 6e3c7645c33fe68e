using System.CommandLine;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Cli.Commands;

/// <summary>A command that works on a scenario, named by its path or as a built-in.</summary>
internal abstract class ScenarioCommand : Subcommand
{
    // Optional to the parser, so that its absence gets a message with an example, and so that a command can do without it.
    private readonly Argument<string?> file = new("FILE") { Arity = ArgumentArity.ZeroOrOne };

    protected ScenarioCommand(string name, string description, string example, bool acceptsModel = false)
        : base(name, description, example)
    {
        AcceptsModel = acceptsModel;
        file.Description = $"A scenario {(acceptsModel ? "or model " : "")}file, or the name of a built-in (see 'list')";
        Arguments.Add(file);
    }

    /// <summary>Whether a model's own file will do. It is put in a scenario of one time unit, with no costs or burden.</summary>
    protected bool AcceptsModel { get; }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        Scenario scenario = ScenarioFile.Load(RequiredFile(parsed), AcceptsModel, out _);
        foreach (string warning in scenario.Warnings)
            terminal.Warn(warning);
        return Run(scenario, parsed, terminal);
    }

    protected abstract int Run(Scenario scenario, ParseResult parsed, Terminal terminal);

    /// <summary>The file as typed, or null if there is none.</summary>
    protected string? FileOf(ParseResult parsed) => UnknownOption.Refuse(parsed.GetValue(file), this);

    protected string RequiredFile(ParseResult parsed) =>
        FileOf(parsed) ?? throw new InputException($"'{Name}' needs a scenario: a file, or the name of a built-in.", $"For example: {Example}");
}

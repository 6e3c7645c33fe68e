using System.CommandLine;
using DrugControl.Input;

namespace DrugControl.Cli.Commands;

/// <summary>A command that is given a scenario's path, or the name of a built-in.</summary>
internal abstract class FileCommand : Subcommand
{
    // Optional to the parser, so that its absence gets a message with an example, and so that a command can do without it.
    private readonly Argument<string?> file = new("FILE") { Arity = ArgumentArity.ZeroOrOne };

    protected FileCommand(string name, string description, string example, bool acceptsModel)
        : base(name, description, example)
    {
        AcceptsModel = acceptsModel;
        file.Description = $"A scenario {(acceptsModel ? "or model " : "")}file, or the name of a built-in (see 'list')";
        Arguments.Add(file);
    }

    /// <summary>Whether a model's own file will do. It is put in a scenario of one time unit, with no costs or burden.</summary>
    protected bool AcceptsModel { get; }

    /// <summary>The file as typed, or null if there is none.</summary>
    protected string? FileOf(ParseResult parsed) => UnknownOption.Refuse(parsed.GetValue(file), this);

    protected string RequiredFile(ParseResult parsed) =>
        FileOf(parsed)
            ?? throw new InputException($"'{Name}' needs a scenario: a file, or the name of a built-in.", $"For example: {Example}");
}

using System.CommandLine;

namespace DrugControl.Cli.Commands;

/// <summary>What all commands share: help with an example, and <c>--json</c>.</summary>
internal abstract class Subcommand : Command
{
    private readonly Option<bool> json = new("--json") { Description = "Write one JSON document instead of the summary" };

    protected Subcommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        Options.Add(json);
    }

    /// <summary>A whole command line that works as typed.</summary>
    public string Example { get; }

    /// <summary>Returns the exit status. Bad input and the lack of an answer are thrown.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(json);
}

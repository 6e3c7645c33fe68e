using System.CommandLine;
using DrugControl.Input;

namespace DrugControl.Cli.Commands;

/// <summary>The parser takes an option that it does not know for an argument.</summary>
internal static class UnknownOption
{
    /// <summary>Returns the argument, unless it looks like an option.</summary>
    public static string? Refuse(string? argument, Command command)
    {
        if (argument is not ['-', _, ..] || File.Exists(argument))
            return argument;
        string name = argument.Split('=')[0];
        throw new InputException(
            $"'{command.Name}' has no option {Wording.Quote(name)}.",
            Wording.Suggest(name, [.. command.Options.Where(option => !option.Hidden).Select(option => option.Name), "--help"], "options"));
    }
}

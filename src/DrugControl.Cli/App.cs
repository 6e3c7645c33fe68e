using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using DrugControl.Cli.Commands;
using DrugControl.Dynamics;
using DrugControl.Input;

namespace DrugControl.Cli;

/// <summary>Parses the command line, runs one command, and turns every failure into a message and an exit status.</summary>
internal static class App
{
    private const string FirstExample = "drugcontrol brief us-opioids";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Dispatch(arguments.Length == 0 ? ["--help"] : arguments, terminal);
        }
        catch (Exception failure)
        {
            (int status, string message) = Explain(failure);
            terminal.WriteError(message);
            return status;
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        // A file's name may start with @, which would otherwise be read as a file of arguments.
        ParseResult parsed = CommandList.Root().Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
            throw Misuse(parsed);
        var command = parsed.CommandResult.Command as Subcommand;
        if (parsed.Action is null && command is not null)
            return command.Run(parsed, terminal);

        using var text = new StringWriter();
        int status = parsed.Invoke(new InvocationConfiguration { Output = text, Error = text, ProcessTerminationTimeout = null });
        terminal.WriteLine(text.ToString().TrimEnd());
        if (parsed.Action is HelpAction)
            terminal.WriteLine($"\nExample:\n  {command?.Example ?? FirstExample}");
        return status;
    }

    private static InputException Misuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is not Subcommand chosen)
        {
            string word = parsed.UnmatchedTokens.Count > 0 ? parsed.UnmatchedTokens[0] : "";
            return new InputException(
                $"There is no command {Wording.Quote(word)}.", Wording.Suggest(word, command.Subcommands.Select(c => c.Name), "commands"));
        }

        IEnumerable<string> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(a => a.Tokens)
            .Select(token => token.Value);
        foreach (string word in arguments.Concat(parsed.UnmatchedTokens))
            UnknownOption.Refuse(word, command);
        string fault = parsed.Errors[0].SymbolResult is OptionResult { Tokens: [var value] } given
            && parsed.Errors[0].Message.Contains("System.", StringComparison.Ordinal)
            ? $"{given.Option.Name} needs {KindOf(given.Option)}, not {Wording.Quote(value.Value)}."
            : parsed.Errors[0].Message;
        return new InputException(fault, $"See 'drugcontrol {chosen.Name} --help'. For example: {chosen.Example}");
    }

    private static string KindOf(Option option) =>
        (Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType) == typeof(double)
            ? "a number, with a point for decimals"
            : "a whole number in plain digits";

    private static (int Status, string Message) Explain(Exception failure) => failure switch
    {
        InputException => (ExitCode.BadInput, failure.Message),
        NoAnswerException => (ExitCode.NoAnswer, $"no answer: {failure.Message}"),
        OperationCanceledException => (ExitCode.Interrupted, "Interrupted."),
        OutOfMemoryException => (ExitCode.NoAnswer, "no answer: There is not enough memory. Try fewer regions, periods or draws."),
        IOException or UnauthorizedAccessException => (ExitCode.BadInput, $"error: The output could not be written: {failure.Message}"),
        _ when NativeLibraries.Explain(failure) is var (message, mend) => (ExitCode.BadInput, $"error: {message}\n  {mend}"),
        _ => (ExitCode.Defect, $"DrugControl has a fault of its own here. Please report it, with the scenario and this:\n  {Detail(failure)}"),
    };

    private static string Detail(Exception defect) =>
        Environment.GetEnvironmentVariable("DRUGCONTROL_DEBUG") is null ? $"{defect.GetType().Name}: {defect.Message}" : defect.ToString();
}

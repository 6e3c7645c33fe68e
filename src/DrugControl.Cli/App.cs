using System.CommandLine;
using DrugControl.Cli.Commands;
using DrugControl.Dynamics;
using DrugControl.Input;

namespace DrugControl.Cli;

/// <summary>Parses the command line, runs one command, and turns every failure into a message and an exit status.</summary>
internal static class App
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            ParseResult parsed = CommandList.Root().Parse(arguments);
            if (parsed.Errors.Count > 0)
                throw new InputException(parsed.Errors[0].Message, "Add --help to see the options.");
            if (parsed.Action is null && parsed.CommandResult.Command is Subcommand command)
                return command.Run(parsed, terminal);

            using var text = new StringWriter();
            int status = parsed.Invoke(new InvocationConfiguration { Output = text, Error = text, ProcessTerminationTimeout = null });
            terminal.Write(text.ToString());
            return status;
        }
        catch (InputException fault)
        {
            terminal.WriteError(fault.Message);
            return ExitCode.BadInput;
        }
        catch (NoAnswerException failure)
        {
            terminal.WriteError($"no answer: {failure.Message}");
            return ExitCode.NoAnswer;
        }
        catch (OperationCanceledException)
        {
            terminal.WriteError("Interrupted.");
            return ExitCode.Interrupted;
        }
    }
}

using System.Text;
using System.Text.Json.Nodes;
using DrugControl.Reports.Json;

namespace DrugControl.Cli;

/// <summary>Where a command writes: results to standard output, and everything else to standard error.</summary>
internal sealed class Terminal(Stream output, TextWriter errors, bool isInteractive, CancellationToken interrupt)
{
    private const string ClearLine = "\r\e[K";

    private readonly Lock gate = new();
    private bool showsProgress;

    /// <summary>Set by Ctrl-C.</summary>
    public CancellationToken Interrupt => interrupt;

    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    public void WriteLine(string text = "") => Write(text + "\n");

    public void WriteJson(JsonNode document)
    {
        ClearProgress();
        SizeLimit.Guard(() => JsonValues.Write(document, output));
    }

    public void Warn(string message) => WriteError($"warning: {message}");

    public void WriteError(string message)
    {
        try
        {
            ClearProgress();
            SizeLimit.Guard(() => errors.Write(message + "\n"));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so; the exit status still tells.
        }
    }

    /// <summary>Shows one line that the next output replaces, on a terminal only. Safe from any thread.</summary>
    public void Progress(string message)
    {
        if (!isInteractive)
            return;
        lock (gate)
        {
            errors.Write(ClearLine + message);
            showsProgress = true;
        }
    }

    private void Write(byte[] bytes)
    {
        ClearProgress();
        SizeLimit.Guard(() => output.Write(bytes));
    }

    private void ClearProgress()
    {
        lock (gate)
        {
            if (showsProgress)
                errors.Write(ClearLine);
            showsProgress = false;
        }
    }
}

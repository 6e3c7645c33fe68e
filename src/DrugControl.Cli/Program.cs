using System.Text;

namespace DrugControl.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        using var interrupt = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            // The first Ctrl-C asks the command to stop cleanly; a second ends the process.
            press.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        };

        var errors = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
        var terminal = new Terminal(Console.OpenStandardOutput(), errors, !Console.IsErrorRedirected, interrupt.Token);
        return App.Run(arguments, terminal);
    }
}

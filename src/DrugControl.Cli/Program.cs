using System.Runtime.InteropServices;
using System.Text;

namespace DrugControl.Cli;

internal static class Program
{
    // SIGXFSZ on Linux and macOS.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private static int Main(string[] arguments)
    {
        using var interrupt = new CancellationTokenSource();
        Console.CancelKeyPress += (_, press) =>
        {
            // The first Ctrl-C asks the command to stop cleanly; a second ends the process.
            press.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        };

        // Unless it is handled, this signal ends the process in the middle of a file. Handled, it makes the write fail.
        // It is handled on another thread, perhaps after Main has returned, so the handle is never freed.
        if (!OperatingSystem.IsWindows())
            GCHandle.Alloc(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));

        var errors = new StreamWriter(Console.OpenStandardError(), new UTF8Encoding(false)) { AutoFlush = true };
        var terminal = new Terminal(Console.OpenStandardOutput(), errors, !Console.IsErrorRedirected, interrupt.Token);
        return App.Run(arguments, terminal);
    }
}

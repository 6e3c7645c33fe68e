using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Input.Forms;
using DrugControl.Web;

namespace DrugControl.Cli.Commands;

internal sealed class ServeCommand : FileCommand
{
    private readonly Option<int?> port =
        new("--port") { Description = "The port to listen on, or 0 for any that is free [default: 0]", HelpName = "N" };
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the page's address" };

    public ServeCommand()
        : base("serve", "Open a page on this computer: fill in a form, see the plan, get the brief", "drugcontrol serve", acceptsModel: false)
    {
        this.AddOptions(port, noBrowser);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(port) is < 0 or > ushort.MaxValue)
            throw new InputException("--port is out of range.", "Give a number up to 65535, or 0 for any port that is free.");
        using LocalPage page = LocalPage.Start(new PageOptions
        {
            Port = parsed.GetValue(port) ?? 0,
            Opened = FileOf(parsed) is { } file ? Standalone.Open(ScenarioFile.Locate(file)) : null,
            Warn = terminal.Warn,
        });
        if (WantsJson(parsed))
            terminal.WriteJson(new JsonObject { ["address"] = page.Address });
        else
            terminal.WriteLine($"DrugControl is at {page.Address}\nKeep this window open while you use the page. Ctrl-C here stops it.");
        if (!parsed.GetValue(noBrowser))
            Browse(page.Address, terminal);
        page.WaitForStop(terminal.Interrupt);
        return ExitCode.Done;
    }

    private static void Browse(string address, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Warn("no browser could be started. Copy the address into one.");
        }
    }
}

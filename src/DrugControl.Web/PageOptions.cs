using DrugControl.Input.Forms;

namespace DrugControl.Web;

/// <summary>How the page is served, and the most that it takes on. The command line has none of these caps.</summary>
internal sealed record PageOptions
{
    /// <summary>0 for any that is free.</summary>
    public int Port { get; init; }

    /// <summary>What the page shows first, in place of the empty form.</summary>
    public ScenarioForm? Opened { get; init; }

    /// <summary>Whether to plan an example at once, so that the user's first plan finds its code compiled.</summary>
    public bool WarmsUp { get; init; } = true;

    /// <summary>Told of a fault of the installation, from any thread.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>For all the files of one upload.</summary>
    public int UploadBytes { get; init; } = 20_000_000;

    /// <summary>Requests that are being worked on.</summary>
    public int Jobs { get; init; } = 6;

    /// <summary>For one request.</summary>
    public TimeSpan WorkTime { get; init; } = TimeSpan.FromMinutes(5);

    public int Regions { get; init; } = 300;

    public int Periods { get; init; } = 120;
}

using PuppeteerSharp;

namespace DrugControl.Tests.Support;

/// <summary>The Chromium that the CHROMIUM setting names, or else the one on the PATH.</summary>
internal static class Chromium
{
    private static readonly string[] Offline =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
    ];

    /// <summary>Skips the test if there is none.</summary>
    public static Task<IBrowser> Launch()
    {
        string path = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Programs.Find("chromium", "chromium-browser", "google-chrome", "chrome.exe");
        Assert.SkipWhen(path is null, "No Chromium was found: put it on the PATH, or set CHROMIUM.");
        string[] flags =
            [.. Offline, .. Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? ["--no-sandbox"] : Array.Empty<string>()];
        return Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = path, Args = flags, Timeout = 120_000 });
    }
}

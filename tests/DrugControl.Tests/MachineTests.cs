using System.Diagnostics;
using System.Text.Json.Nodes;
using DrugControl.Input;
using DrugControl.Tests.Support;
using DrugControl.Tests.Web;

namespace DrugControl.Tests;

/// <summary>Runs the command as a process, where the system is not as it should be.</summary>
public class MachineTests
{
    [Theory]
    [InlineData("libortools*", "plan school", "OR-Tools (google-ortools-native)")]
    [InlineData("libSkiaSharp*", "analyze school --out figures", "Skia (libSkiaSharp)")]
    public void A_native_library_that_will_not_load_is_named_with_its_mend(string missing, string command, string name)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The libraries' names are those of Linux.");
        using var temp = new TempFolder();

        string said = Shell(
            temp, $"mkdir app; cp '{AppContext.BaseDirectory}'*.* '{AppContext.BaseDirectory}drugcontrol' app; rm app/{missing}; "
            + $"app/drugcontrol {command} >/dev/null");

        Assert.Contains($"error: The native library of {name}", said);
        Assert.Contains($"{missing.TrimEnd('*')}.so", said);
        Assert.EndsWith("install it again, whole.\nstatus 2\n", said);
    }

    [Theory]
    [InlineData("win-x64", "Visual C++ Redistributable")]
    [InlineData("linux-musl-x64", "no build for musl")]
    [InlineData("osx-arm64", "xattr")]
    public void The_mend_fits_the_system(string platform, string mend)
    {
        var failure = new TypeInitializationException("Google.OrTools.Sat.PINVOKE", new BadImageFormatException("An incorrect format."));

        Assert.Contains(mend, NativeLibraries.Explain(failure, platform)?.Mend);
        Assert.Null(NativeLibraries.Explain(new InvalidOperationException("OrTools"), platform));
    }

    [Theory]
    [InlineData("simulate school --out run", "")]
    [InlineData("simulate school --json >run.json", "run.json\n")]
    public void Output_over_the_limit_on_a_files_size_is_bad_output_and_no_fault(string command, string left)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The limit is set with ulimit.");
        using var temp = new TempFolder();

        // .NET maps its own code through a file unless this setting is off, and could not start under so low a limit.
        string said = Shell(temp, $"ulimit -f 1; DOTNET_EnableWriteXorExecute=0 '{AppContext.BaseDirectory}drugcontrol' {command}");

        Assert.Contains("ulimit -f", said);
        Assert.EndsWith("status 2\n", said);
        Assert.Equal(left + "script\n", Programs.Run("ls", "-A", temp.Root));
    }

    [Fact]
    public void The_command_starts_without_ASP_NET_Core()
    {
        JsonNode settings = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "drugcontrol.runtimeconfig.json")));

        Assert.Equal("Microsoft.NETCore.App", (string)settings["runtimeOptions"]["framework"]?["name"]);
        Assert.DoesNotContain(typeof(Cli.App).Assembly.GetReferencedAssemblies(), own => own.Name.Contains("AspNetCore"));
    }

    [Fact]
    public async Task Serve_finds_ASP_NET_Core_prints_its_address_and_shows_its_file()
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "drugcontrol"), "serve school --port 0 --no-browser --json")
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start);
        try
        {
            string address = (string)JsonNode.Parse(await process.StandardOutput.ReadLineAsync())["address"];
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });

            JsonNode[] messages = await Served.Messages(await client.PostAsync(address + "open", new StringContent("{}")));

            Assert.Equal(ScenarioFile.Load("school").Title, (string)Served.Last(messages, "form")["title"]);
        }
        finally
        {
            process.Kill();
        }
    }

    private static string Shell(TempFolder temp, string line) =>
        Programs.Run("sh", temp.Write("script", $"exec 2>&1\n{line}\necho status $?\n"), temp.Root);
}

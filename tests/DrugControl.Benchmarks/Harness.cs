using System.Diagnostics;
using System.Globalization;

namespace DrugControl.Benchmarks;

internal sealed record ProcessResult(string Output, double Seconds, double PeakMegabytes);

/// <summary>Timing, the checkout's files, and other processes.</summary>
internal static class Harness
{
    // Debian's own Python is the one that sees its SciPy.
    private static readonly string Python = Environment.GetEnvironmentVariable("PYTHON") ?? "/usr/bin/python3";

    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Case(string file) => Path.Combine(Root, "tests", "DrugControl.Tests", "Reference", "cases", file);

    /// <summary>The least time of repeated runs, which is the one that other load disturbs least.</summary>
    public static double BestSeconds(Action work, double forSeconds = 0.5)
    {
        double best = double.PositiveInfinity;
        var total = Stopwatch.StartNew();
        for (int run = 0; run < 2 || total.Elapsed.TotalSeconds < forSeconds; run++)
        {
            long begun = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, Stopwatch.GetElapsedTime(begun).TotalSeconds);
        }

        return best;
    }

    /// <summary>Runs the command line as a whole process: the program that DRUGCONTROL names, or else this build's.</summary>
    public static ProcessResult Tool(params string[] arguments) =>
        Start(Environment.GetEnvironmentVariable("DRUGCONTROL") ?? Path.Combine(AppContext.BaseDirectory, "drugcontrol"), arguments);

    /// <summary>Runs a script of the peer folder.</summary>
    public static ProcessResult Peer(string script, params string[] arguments) =>
        Start(Python, ["-B", Path.Combine(Root, "tests", "DrugControl.Benchmarks", "peer", script), .. arguments]);

    // GNU time reports the peak memory, which .NET cannot read from a process that has ended.
    private static ProcessResult Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo("/usr/bin/time", ["-f", "\n%M", program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {errors.Result}");
        return new ProcessResult(output, seconds, double.Parse(errors.Result.TrimEnd().Split('\n')[^1], CultureInfo.InvariantCulture) / 1024);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "DrugControl.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}

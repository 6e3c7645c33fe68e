using System.Diagnostics;
using System.Text;

namespace DrugControl.Tests.Support;

/// <summary>Other programs that tests run.</summary>
internal static class Programs
{
    /// <summary>The first program on the PATH that has one of these names, or null.</summary>
    public static string Find(params string[] names) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    /// <summary>Runs a program, which must succeed, and returns its standard output.</summary>
    public static string Run(string program, string arguments, string folder)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        });
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} {arguments}: {errors.Result}\n{output}");
        return output;
    }
}

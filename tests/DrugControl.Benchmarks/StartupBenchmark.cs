namespace DrugControl.Benchmarks;

/// <summary><c>optimize</c> as a whole process, beside the least that any command can take.</summary>
internal sealed class StartupBenchmark : IBenchmark
{
    private const int Repeats = 9;

    public string Name => "startup";

    public void Run()
    {
        ProcessResult version = Best("--version");
        Console.WriteLine("| Command | ms | Ratio | Peak MB |\n|---|--:|--:|--:|");
        Console.WriteLine($"| `--version` | {version.Seconds * 1e3:F0} | 1 | {version.PeakMegabytes:F0} |");
        foreach (string name in new[] { "education", "school", "risk-groups", "secret-public", "light-heavy", "us-opioids" })
        {
            ProcessResult run = Best("optimize", name);
            Console.WriteLine($"| `optimize {name}` | {run.Seconds * 1e3:F0} | {run.Seconds / version.Seconds:F1} | {run.PeakMegabytes:F0} |");
        }
    }

    private static ProcessResult Best(params string[] arguments) =>
        Enumerable.Range(0, Repeats).Select(_ => Harness.Tool(arguments)).MinBy(result => result.Seconds)!;
}

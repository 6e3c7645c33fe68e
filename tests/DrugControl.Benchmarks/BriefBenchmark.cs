using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>Whole-process times for the flagship brief, whose target in all formats is 15 s.</summary>
internal sealed class BriefBenchmark : IBenchmark
{
    private const int Runs = 3;

    public string Name => "brief";

    public void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("drugcontrol-");
        try
        {
            Console.WriteLine("| Command | Seconds, best of three | Peak MB |\n|---|---:|---:|");
            foreach (string formats in new[] { "html", "all" })
            {
                ProcessResult best = Enumerable.Range(0, Runs)
                    .Select(_ => Harness.Tool("brief", "us-opioids", "--format", formats, "--out", folder.FullName))
                    .MinBy(result => result.Seconds)!;
                Console.WriteLine(Invariant($"| `brief us-opioids --format {formats}` | {best.Seconds:0.0} | {best.PeakMegabytes:0} |"));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>Whole-process times for the flagship briefs.</summary>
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
            foreach ((string name, string formats) in new[] { ("opioids", "html"), ("opioids", "all"), ("us-opioids", "html") })
            {
                ProcessResult best = Enumerable.Range(0, Runs)
                    .Select(_ => Harness.Tool("brief", name, "--format", formats, "--out", folder.FullName))
                    .MinBy(result => result.Seconds)!;
                Console.WriteLine(Invariant($"| `brief {name} --format {formats}` | {best.Seconds:0.0} | {best.PeakMegabytes:0} |"));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

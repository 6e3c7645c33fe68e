using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace DrugControl.Benchmarks;

/// <summary>The whole `plan` process on the reference cases, and on many regions.</summary>
internal sealed class PlanBenchmark : IBenchmark
{
    public string Name => "plan";

    public void Run()
    {
        Console.WriteLine("| Case | Seconds | Against the reference | Status |\n|---|---:|---:|---|");
        foreach ((string file, JsonNode? answers) in JsonNode.Parse(File.ReadAllText(Harness.Case("expected.json")))!.AsObject())
        {
            if (answers?["plan"] is not { } expected)
                continue;
            ProcessResult result = Enumerable.Range(0, 3)
                .Select(_ => Harness.Tool("plan", Harness.Case(file), "--json")).MinBy(r => r.Seconds)!;
            JsonNode plan = JsonNode.Parse(result.Output)!;
            double above = ((double)plan["objective"]! / (double)(expected["best"] ?? expected["good"])!) - 1;
            Console.WriteLine(
                FormattableString.Invariant(
                    $"| {file} | {result.Seconds:F2} | {100 * above:+0.000;-0.000;0.000}% | {plan["status"]} |"));
        }

        Console.WriteLine("\n| Regions | Seconds | Peak MB | Gap to the relaxed optimum | Gain over sharing by population |");
        Console.WriteLine("|---:|---:|---:|---:|---:|");
        DirectoryInfo folder = Directory.CreateTempSubdirectory("drugcontrol-");
        foreach (int count in (int[])[50, 500])
        {
            string path = Path.Combine(folder.FullName, "regions.yaml");
            File.WriteAllText(path, Regions(count));
            ProcessResult result = Harness.Tool("plan", path, "--json");
            JsonNode plan = JsonNode.Parse(result.Output)!;
            double? gap = (double?)plan["gap"], gain = (double?)plan["by_population"]?["gain"] / (double)plan["objective"]!;
            Console.WriteLine(
                FormattableString.Invariant(
                    $"| {count} | {result.Seconds:F1} | {result.PeakMegabytes:F0} | {100 * gap:F2}% | {100 * gain:F2}% |"));
        }

        folder.Delete(recursive: true);
    }

    /// <summary>
    /// The light-heavy case, with a total and a yearly budget, in regions of different sizes. A fifth have a floor and a
    /// fifth a cap.
    /// </summary>
    private static string Regions(int count)
    {
        var text = new StringBuilder();
        IEnumerable<string> lines = File.ReadLines(Harness.Case("light-heavy.yaml"));
        foreach (string line in lines.Where(line => !line.StartsWith("budget", StringComparison.Ordinal)))
            text.Append(line.StartsWith("model", StringComparison.Ordinal) ? "model: light-heavy" : line).Append('\n');
        text.Append(CultureInfo.InvariantCulture, $"budget: {{total: {count * 9e6}, per_period: {count * 1.8e6}}}\nregions:\n");
        var random = new Random(count);
        for (int r = 0; r < count; r++)
        {
            double size = 0.4 + (1.2 * random.NextDouble()), use = size * (0.4 + random.NextDouble());
            string limit = (r % 5) switch { 0 => ", min_budget: 8000000", 1 => ", max_budget: 7000000", _ => "" };
            text.Append(CultureInfo.InvariantCulture, $"  R{r}: {{S: {5000 * size:F0}, L: {3000 * use:F0}, H: {2500 * use:F0}, ");
            text.Append(CultureInfo.InvariantCulture, $"varphi: {1500 * size:F0}, beta: {1 + random.NextDouble():F2}{limit}}}\n");
        }

        return text.ToString();
    }
}

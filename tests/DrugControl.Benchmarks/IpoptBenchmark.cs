using System.Globalization;
using System.Text.Json.Nodes;
using DrugControl.Control;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Benchmarks;

/// <summary>The whole of <c>Optimize</c> at its default accuracy, beside IPOPT on the coarsest grid that gives the optimum to 1e-4.</summary>
internal sealed class IpoptBenchmark : IBenchmark
{
    private const double PeerAccuracy = 1e-4;

    private static readonly int[] Ladder = [1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 30, 40, 50, 60, 80, 100, 120, 160, 200, 300, 400];

    public string Name => "ipopt";

    public void Run()
    {
        Console.WriteLine("| Case | Our ms, one start | IPOPT's grid | IPOPT's ms | Times faster | Our ms, eight starts |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        var ratios = new List<double>();
        foreach ((string file, JsonNode? answers) in JsonNode.Parse(File.ReadAllText(Harness.Case("expected.json")))!.AsObject())
        {
            if (answers?["optimize"]?["objective"] is not { } known)
                continue;
            Scenario scenario = ScenarioFile.Load(Harness.Case(file));
            int[] grids = [.. Ladder.Select(n => (n + scenario.Periods - 1) / scenario.Periods * scenario.Periods).Distinct()];
            var single = new OptimizeOptions { Starts = 1 };
            if (!(Math.Abs((Optimizer.Optimize(scenario, single).Run.Objective / (double)known) - 1) <= PeerAccuracy))
                throw new InvalidOperationException($"The optimum of {file} was missed.");
            double ours = Harness.BestSeconds(() => Optimizer.Optimize(scenario, single), 1);
            double usual = Harness.BestSeconds(() => Optimizer.Optimize(scenario), 1);
            JsonNode peer = JsonNode.Parse(Harness.Peer(
                "coarsest_grid.py",
                    [Harness.Case(file), known.ToJsonString(), .. grids.Select(n => n.ToString(CultureInfo.InvariantCulture))]).Output)!;
            double theirs = (double)peer["seconds"]!;
            ratios.Add(theirs / ours);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(file)} | {ours * 1e3:F2} | {peer["intervals"]} | {theirs * 1e3:F1} "
                + $"| {ratios[^1]:F1} | {usual * 1e3:F1} |");
        }

        Console.WriteLine($"\nGeometric mean: {Math.Exp(ratios.Average(Math.Log)):F2} times faster. Least: {ratios.Min():F1}.");
    }
}

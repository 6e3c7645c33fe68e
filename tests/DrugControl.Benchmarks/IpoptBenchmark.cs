using System.Globalization;
using System.Text.Json.Nodes;
using DrugControl.Control;
using DrugControl.Control.Solvers;
using DrugControl.Control.Starts;
using DrugControl.Control.Sweeps;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Benchmarks;

/// <summary>The sweep beside IPOPT on every reference case, each on the coarsest grid that gives the optimum to 1e-4.</summary>
internal sealed class IpoptBenchmark : IBenchmark
{
    private const double Accuracy = 1e-4;

    private static readonly int[] Ladder = [1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 30, 40, 50, 60, 80, 100, 120, 160, 200, 300, 400];

    public string Name => "ipopt";

    public void Run()
    {
        Console.WriteLine("| Case | Our grid | Our ms | IPOPT's grid | IPOPT's ms | Times faster | All of `optimize`, ms |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        var ratios = new List<double>();
        foreach ((string file, JsonNode? answers) in JsonNode.Parse(File.ReadAllText(Harness.Case("expected.json")))!.AsObject())
        {
            if (answers?["optimize"]?["objective"] is not { } known)
                continue;
            Scenario scenario = ScenarioFile.Load(Harness.Case(file));
            int[] grids = [.. Ladder.Select(n => (n + scenario.Periods - 1) / scenario.Periods * scenario.Periods).Distinct()];
            int grid = grids.First(intervals => Reaches(scenario, intervals, (double)known));
            double whole = Harness.BestSeconds(() => Optimizer.Optimize(scenario), 1);
            double ours = Harness.BestSeconds(() => OnGrid(scenario, grid), 1);
            JsonNode peer = JsonNode.Parse(Harness.Peer(
                "coarsest_grid.py",
                    [Harness.Case(file), known.ToJsonString(), .. grids.Select(n => n.ToString(CultureInfo.InvariantCulture))]).Output)!;
            double theirs = (double)peer["seconds"]!;
            ratios.Add(theirs / ours);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(file)} | {grid} | {ours * 1e3:F2} | {peer["intervals"]} | {theirs * 1e3:F1} | {ratios[^1]:F1} | {whole * 1e3:F1} |");
        }

        Console.WriteLine($"\nGeometric mean: {Math.Exp(ratios.Average(Math.Log)):F2} times faster. Least: {ratios.Min():F1}.");
    }

    private static MeshSolver? OnGrid(Scenario scenario, int intervals)
    {
        var solver =
            new MeshSolver(new ControlProblem(scenario, new OptimizeOptions()), intervals, Accuracy, Start.Usual, CancellationToken.None);
        return solver.Solve() && !solver.IsBreached ? solver : null;
    }

    // Stricter than the peer's test: the accurate replay must reach the optimum too.
    private static bool Reaches(Scenario scenario, int intervals, double optimum) =>
        OnGrid(scenario, intervals) is { } solver
        && Math.Abs((solver.Nlp.Objective * solver.Problem.ObjectiveScale / optimum) - 1) <= Accuracy
        && Math.Abs((solver.Simulate().Objective / optimum) - 1) <= Accuracy;
}

using System.Text.Json;
using System.Text.Json.Nodes;
using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Economics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Uncertainty;
using static System.FormattableString;

namespace DrugControl.Benchmarks;

/// <summary>Draws in lanes, beside our scalar integrator and a SciPy loop on the same draws, and then as a whole process.</summary>
internal sealed class DrawsBenchmark : IBenchmark
{
    private const int Draws = 1024;
    private const int SlowDraws = 64;

    // Gives about the accuracy of the lanes.
    private const double ScalarTolerance = 1e-7;

    private static readonly string ScenarioPath = Path.Combine(Harness.Root, "tests", "DrugControl.Benchmarks", "draws.yaml");

    public string Name => "draws";

    public void Run()
    {
        Scenario scenario = ScenarioFile.Load(ScenarioPath);
        Run[] runs = [.. StrategyComparer.Compare(scenario).Strategies.Select(strategy => strategy.Run!)];
        var draws = DrawSet.Sample(scenario, Draws, seed: 1);
        var system = ScenarioSystem.Of(scenario);
        Kernel<double> rates = ScalarRates(system);

        (double Seconds, double[][] Objectives) lanes = Time(runs, Draws, run => Objectives(new Replay(draws, run).Evaluate(draws)));
        (double Seconds, double[][] Objectives) simulator = Time(runs, SlowDraws, run => Each(SlowDraws, d =>
            new PlaceSimulation(RunKernels.Of(system), system.Places[0] with { Parameters = draws[d].ToArray() }, run.Policies[0], default)
                .Run(new bool[scenario.Periods]).Objective));
        Console.WriteLine("| One core | µs a run | Times the lanes' | Worst relative error |\n|---|---:|---:|---:|");
        Row(Invariant($"{PlaceDraws.Width} lanes"), lanes);
        Row("Scalar integrator, the objective alone", Time(runs, Draws, run => Each(Draws, d => Scalar(system, rates, run.Policies[0], draws[d].ToArray()))));
        Row("Scalar simulator, as `simulate` runs it", simulator);
        Row("SciPy loop", Peer(draws, runs.Length));

        Console.WriteLine("\n| Whole process, 8 strategies | Seconds | Peak MB |\n|---|---:|---:|");
        foreach (int count in new[] { 10_000, 1_000_000 })
        {
            ProcessResult result = Harness.Tool("compare", ScenarioPath, "--draws", Invariant($"{count}"), "--json");
            Console.WriteLine(Invariant($"| {count:N0} draws | {result.Seconds:F2} | {result.PeakMegabytes:F0} |"));
        }

        void Row(string name, (double Seconds, double[][] Objectives) path)
        {
            double error = simulator.Objectives.Zip(path.Objectives).Max(pair => pair.First.Zip(pair.Second).Max(o => Math.Abs((o.Second / o.First) - 1)));
            Console.WriteLine(Invariant($"| {name} | {1e6 * path.Seconds:F1} | {path.Seconds / lanes.Seconds:F1} | {error:0e0} |"));
        }
    }

    private static double[] Each(int count, Func<int, double> objective) => [.. Enumerable.Range(0, count).Select(objective)];

    private static double[] Objectives(DrawOutcomes outcomes) => Each(outcomes.Count, outcomes.Objective);

    private static (double, double[][]) Time(Run[] runs, int draws, Func<Run, double[]> objectives)
    {
        double[][] results = [];
        return (Harness.BestSeconds(() => results = [.. runs.Select(objectives)], 1.5) / (runs.Length * draws), results);
    }

    private static Kernel<double> ScalarRates(ScenarioSystem system)
    {
        Expr discount = Expr.Apply(Op.Exp, -system.Scenario.DiscountRate * Expr.Time);
        return system.Compile([.. system.Rates, discount * ((system.Scenario.Objective.Value * system.Burden) + Expr.Sum(system.Costs))]);
    }

    private static double Scalar(ScenarioSystem system, Kernel<double> kernel, Policy policy, double[] parameters)
    {
        double[] inputs = new double[kernel.InputCount], values = [.. system.Places[0].Initial, 0];
        int states = system.StateCount;
        var integrator = new AdaptiveIntegrator(Rates, states, 1, system.Scenario.Horizon, ScalarTolerance);
        foreach (PolicyPiece piece in policy.Pieces)
        {
            piece.Start.CopyTo(inputs, states);
            integrator.Advance(values, piece.From, piece.To);
        }

        return values[^1];

        void Rates(double time, double[] state, double[] rates)
        {
            state.AsSpan(0, states).CopyTo(inputs);
            inputs[^1] = time;
            kernel.Evaluate(inputs, parameters, rates);
        }
    }

    private static (double, double[][]) Peer(DrawSet draws, int strategies)
    {
        var sampler = ParameterSampler.Of(draws.Scenario);
        string path = Path.GetTempFileName();
        File.WriteAllText(path, JsonSerializer.Serialize(
            sampler.Uncertain.Zip(sampler.Indices).ToDictionary(p => p.First.Name, p => Each(SlowDraws, d => draws[d][p.Second]))));
        JsonNode answer = JsonNode.Parse(Harness.Peer("draws_peer.py", ScenarioPath, path).Output)!;
        File.Delete(path);
        return ((double)answer["seconds"]! / (strategies * SlowDraws), answer["objectives"].Deserialize<double[][]>()!);
    }
}

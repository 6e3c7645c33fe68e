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

/// <summary>Draws in lanes, beside our scalar integrator and a SciPy loop on the same draws.</summary>
internal sealed class DrawsBenchmark : IBenchmark
{
    private const int Draws = 128;
    private const int SlowDraws = 32;

    // Gives about the accuracy of the lanes.
    private const double ScalarTolerance = 1e-6;

    public static readonly string ScenarioPath = Path.Combine(Harness.Root, "tests", "DrugControl.Benchmarks", "draws.yaml");

    public string Name => "draws";

    public void Run()
    {
        Scenario scenario = ScenarioFile.Load(ScenarioPath);
        Run[] runs = [.. StrategyComparer.Compare(scenario).Strategies.Select(strategy => strategy.Run!)];
        var draws = DrawSet.Sample(scenario, Draws, seed: 1);
        var system = ScenarioSystem.Of(scenario);
        Kernel<double> rates = ScalarRates(system);
        Dictionary<Policy, Replay> replays = runs.ToDictionary(run => run.Policies[0], run => new Replay(draws, run));

        Timing lanes = Time(runs, Draws, policy => Objectives(replays[policy].Evaluate(draws)));
        Timing simulator = Time(runs, SlowDraws, policy => Each(SlowDraws, d => Simulate(system, policy, draws[d].ToArray())));
        Console.WriteLine("| One core | µs a run | Times the lanes' | Worst relative error |\n|---|---:|---:|---:|");
        Row(Invariant($"{PlaceDraws.Width} lanes"), lanes);
        Row(
            "Scalar integrator, the objective alone",
            Time(runs, Draws, policy => Each(Draws, d => Scalar(system, rates, policy, draws[d].ToArray()))));
        Row("Scalar simulator, as `simulate` runs it", simulator);
        Row("SciPy loop", Peer(draws, runs.Length));

        void Row(string name, Timing path)
        {
            double error = simulator.Objectives.Zip(path.Objectives)
                .Max(pair => pair.First.Zip(pair.Second).Max(o => Math.Abs((o.Second / o.First) - 1)));
            Console.WriteLine(Invariant($"| {name} | {1e6 * path.Seconds:F1} | {path.Seconds / lanes.Seconds:F1} | {error:0e0} |"));
        }
    }

    private static double[] Each(int count, Func<int, double> objective) => [.. Enumerable.Range(0, count).Select(objective)];

    private static double[] Objectives(DrawOutcomes outcomes) => Each(outcomes.Count, outcomes.Objective);

    private static Timing Time(Run[] runs, int draws, Func<Policy, double[]> objectives) => new(
        runs.Average(run => Harness.BestSeconds(() => objectives(run.Policies[0]), 0.3)) / draws,
        [.. runs.Select(run => objectives(run.Policies[0]))]);

    private static double Simulate(ScenarioSystem system, Policy policy, double[] parameters) =>
        new PlaceSimulation(RunKernels.Of(system), system.Places[0] with { Parameters = parameters }, policy, default)
            .Run(new bool[policy.Pieces.Count]).Objective;

    private static Kernel<double> ScalarRates(ScenarioSystem system)
    {
        Expr discount = Expr.Apply(Op.Exp, -system.Scenario.DiscountRate * Expr.Time);
        Expr objective = (system.Scenario.Objective.Value * system.Integrands.Burden.Formula) + system.Integrands.Spend.Formula;
        return Kernel.Compile([.. system.Rates, discount * objective], system.InputNames, system.ParameterNames);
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

    private static Timing Peer(DrawSet draws, int strategies)
    {
        var sampler = ParameterSampler.Of(draws.Scenario);
        string path = Path.GetTempFileName();
        File.WriteAllText(path, JsonSerializer.Serialize(
            sampler.Uncertain.Zip(sampler.Indices).ToDictionary(p => p.First.Name, p => Each(SlowDraws, d => draws[d][p.Second]))));
        JsonNode answer = JsonNode.Parse(Harness.Peer("draws_peer.py", ScenarioPath, path).Output)!;
        File.Delete(path);
        return new Timing((double)answer["seconds"]! / (strategies * SlowDraws), answer["objectives"].Deserialize<double[][]>()!);
    }

    private sealed record Timing(double Seconds, double[][] Objectives);
}

/// <summary>The time and memory of <c>compare --draws</c> as a whole process.</summary>
internal sealed class ManyDrawsBenchmark : IBenchmark
{
    public string Name => "many-draws";

    public void Run()
    {
        Console.WriteLine("| Whole process, 8 strategies | Seconds | Peak MB |\n|---|---:|---:|");
        foreach (int count in new[] { 10_000, 1_000_000 })
        {
            ProcessResult result = Harness.Tool("compare", DrawsBenchmark.ScenarioPath, "--draws", Invariant($"{count}"), "--json");
            Console.WriteLine(Invariant($"| {count:N0} draws | {result.Seconds:F2} | {result.PeakMegabytes:F0} |"));
        }
    }
}

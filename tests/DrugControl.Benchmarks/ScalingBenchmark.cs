using System.Text;
using DrugControl.Control;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Benchmarks;

/// <summary>How the warm time of all of <c>optimize</c> grows with ten times the compartments, and ten times the periods.</summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    public string Name => "scaling";

    public void Run()
    {
        double small = Seconds(AgeStratified(1, 10));
        Console.WriteLine("| Compartments | Periods | ms | Ratio |\n|--:|--:|--:|--:|");
        foreach ((int groups, int periods) in new[] { (1, 10), (10, 10), (1, 100) })
        {
            double seconds = groups * periods == 10 ? small : Seconds(AgeStratified(groups, periods));
            Console.WriteLine($"| {5 * groups} | {periods} | {seconds * 1e3:F1} | {seconds / small:F1} |");
        }
    }

    private static double Seconds(string text)
    {
        Scenario scenario = ScenarioFile.Parse(text);
        return Harness.BestSeconds(() => Optimizer.Optimize(scenario, new OptimizeOptions { Starts = 1 }), 3);
    }

    /// <summary>The light-heavy reference case, in age groups that differ in risk, mix with each other and age into the next.</summary>
    private static string AgeStratified(int groups, int periods)
    {
        StringBuilder compartments = new(), flows = new();
        for (int g = 0; g < groups; g++)
        {
            foreach ((string name, double size) in new[] { ("S", 5000.0), ("L", 3000), ("H", 2500), ("T", 500), ("R", 270) })
            {
                compartments.Append($"    {name}{g}: {size / groups}\n");
                flows.Append($"    leave_{name}{g}: {name}{g} -> ; 0.02 * {name}{g}\n");
                if (g + 1 < groups)
                    flows.Append($"    age_{name}{g}: {name}{g} -> {name}{g + 1}; 0.2 * {name}{g}\n");
            }

            double risk = 1.4 - (0.8 * (g + 0.5) / groups);
            flows.Append($"""
                    enter{g}: -> S{g}; {1500.0 / groups}
                    light{g}: S{g} -> L{g}; {0.2 * risk} * force * S{g}
                    heavy{g}: S{g} -> H{g}; {0.8 * risk} * force * S{g}
                    escalate{g}: L{g} -> H{g}; 0.3 * L{g}
                    refer{g}: L{g} -> T{g}; 0.35 * L{g}
                    stop{g}: L{g} -> R{g}; (0.45 + 0.6 * counseling) * L{g}
                    admit{g}: H{g} -> T{g}; (0.5 + 0.6 * treatment) * H{g}
                    finish{g}: T{g} -> R{g}; (0.5 + 0.5 * rehabilitation) * T{g}
                    relapse{g}: R{g} -> H{g}; 0.007 * R{g}

                """);
        }

        return $$"""
            format: 1
            model:
              compartments:
            {{compartments}}
              controls: {awareness: {}, counseling: {}, treatment: {}, rehabilitation: {} }
              define:
                L: {{All("L")}}
                H: {{All("H")}}
                T: {{All("T")}}
                force: (1 - 0.5 * awareness) * 1.5 * (L + 0.5 * H) / ({{All("S")}} + L + H + T + {{All("R")}})
              flows:
            {{flows}}
            horizon: 10
            periods: {{periods}}
            discount: 0.03
            controls:
              awareness: {cost: 150000 * awareness + 900000 * awareness^2}
              counseling: {cost: 300 * counseling * L + 400000 * counseling^2}
              treatment: {cost: 900 * treatment * H + 800000 * treatment^2}
              rehabilitation: {cost: 300 * rehabilitation * T + 400000 * rehabilitation^2}
            objective: {burden: L + 2 * H + 0.8 * T, value: 3000}
            budget: {total: 12000000, per_period: {{25_000_000 / periods}} }
            """;

        string All(string name) => string.Join(" + ", Enumerable.Range(0, groups).Select(g => name + g));
    }
}

using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Benchmarks;

/// <summary>
/// How often the planner misses, on seeded variants of the five reference cases with other budgets, rules and targets. The yardstick
/// is the same planner with twelve times the effort, which proves most small variants, or six times for the full-size ones.
/// </summary>
internal sealed class PlanQualityBenchmark : IBenchmark
{
    private const int Count = 30;

    private static readonly string[] Cases = ["education", "light-heavy", "risk-groups", "school", "secret-public"];
    private static readonly (int Levels, int Periods)[] Shapes = [(2, 6), (3, 4), (4, 3), (3, 5)];

    public string Name => "plan-quality";

    public static Scenario Variant(int seed, bool isSmall)
    {
        var random = new Random(seed);
        Scenario scenario = ScenarioFile.Load(Harness.Case(Cases[seed % Cases.Length] + ".yaml"));
        if (isSmall)
        {
            (int levels, int periods) = Shapes[random.Next(Shapes.Length)];
            double[] offered = [.. Enumerable.Range(0, levels).Select(level => level / (levels - 1.0))];
            scenario = scenario with
            {
                Horizon = scenario.Horizon * periods / scenario.Periods,
                Periods = periods,
                Programmes = [.. scenario.Programmes.Select(p => p with { StatedLevels = offered })],
            };
        }

        scenario = scenario with { Budget = Budget.None };
        Run even = Simulator.SimulateSchedule(
            scenario,
            scenario.ControlNames.ToDictionary(name => name, IReadOnlyList<double> (_) => [.. Enumerable.Repeat(0.5, scenario.Periods)]));
        double money = even.Spend * (0.4 + random.NextDouble());
        scenario = WithLimits(scenario, (seed / Cases.Length) % 6, even, money, random);
        return random.Next(2) == 0 ? scenario : WithRules(scenario, money, isSmall, random);
    }

    public void Run()
    {
        Console.WriteLine("| Variants | Planned | Proven | Proven by the yardstick | Missed | By over 0.1% | Worst miss |");
        Console.WriteLine("|---|---:|---:|---:|---:|---:|---:|");
        foreach (bool isSmall in (bool[])[true, false])
        {
            var pairs = Enumerable.Range(0, Count).Select(seed => Variant(seed, isSmall))
                .Select(scenario => (Usual: Try(scenario, 1), Long: Try(scenario, isSmall ? 12 : 6)))
                .Where(pair => pair.Long is not null).ToList();
            double[] misses =
                [.. pairs.Select(pair => (pair.Usual?.Run.Objective ?? double.PositiveInfinity) / pair.Long!.Run.Objective - 1)];
            int proven = pairs.Count(pair => pair.Usual?.Status == PlanStatus.Proven);
            int known = pairs.Count(pair => pair.Long!.Status == PlanStatus.Proven);
            string size = isSmall ? "small" : "full-size";
            (int missed, int badly) = (misses.Count(m => m > 1e-7), misses.Count(m => m > 1e-3));
            Console.WriteLine(FormattableString.Invariant(
                $"| {size} | {pairs.Count} | {proven} | {known} | {missed} | {badly} | {100 * misses.Max():F3}% |"));
        }
    }

    private static Plan? Try(Scenario scenario, double effort) =>
        Planner.TryPlan(scenario, new PlanOptions { Effort = effort, ExplainsFailure = false }, CancellationToken.None);

    private static Scenario WithLimits(Scenario scenario, int kind, Run even, double money, Random random)
    {
        double[] each = [.. Enumerable.Repeat(money / scenario.Periods, scenario.Periods)];
        Expr prevalence = Expr.Symbol(Indicator.Prevalence), load = Expr.Sum(scenario.Programmes.Skip(2).Select(p => p.Cost));
        var target = new Constraint(
            ConstraintKind.AtEnd, prevalence, Relation.AtMost, even.FinalPrevalence!.Value * (0.95 + (0.1 * random.NextDouble())),
            "target");
        var capacity = new Constraint(ConstraintKind.Always, load, Relation.AtMost, 0.7 * money / scenario.Horizon, "capacity");
        if (random.Next(2) == 0)
            scenario = scenario with { Objective = scenario.Objective with { Minimize = Goal.Burden } };
        return kind switch
        {
            0 => scenario with { Budget = new Budget(money) },
            1 => scenario with { Budget = new Budget(null, each) },
            2 => scenario with { Budget = new Budget(null, each, CarryOver: true) },
            3 => scenario with { Budget = new Budget(money / 2, each) },
            4 => scenario with { Budget = new Budget(money), Constraints = [capacity] },
            _ => scenario with { Objective = scenario.Objective with { Minimize = Goal.Cost }, Constraints = [target] },
        };
    }

    private static Scenario WithRules(Scenario scenario, double money, bool isSmall, Random random) => scenario with
    {
        MaxActive = 2 + random.Next(3),
        Programmes =
        [
            .. scenario.Programmes.Select(p => p with
            {
                SetupCost = random.Next(2) * 0.04 * money * random.NextDouble(),
                MinRun = 1 + random.Next(3),
                MaxChange = random.Next(3) > 0 || p.Levels.Count == 2 ? double.PositiveInfinity : isSmall ? 0.5 : 0.25,
                MinSpend = random.Next(10) == 0 ? 0.1 * money : null,
            }),
        ],
    };
}

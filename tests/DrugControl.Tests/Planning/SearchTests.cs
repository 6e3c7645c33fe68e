using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Planning.Judging;
using DrugControl.Planning.Search;
using DrugControl.Tests.Support;

namespace DrugControl.Tests.Planning;

/// <summary>Each quick part of the search against a plain second implementation.</summary>
public class SearchTests
{
    [Fact]
    public void Lanes_agree_with_the_adaptive_simulator_to_within_the_margin_that_the_search_allows()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Problem problem = ProblemOf(Scenarios.Random(seed));
            foreach (Candidate judged in problem.Judge(problem.NewJudge(), [.. RandomChoices(problem.Menu, seed, 5)]))
            {
                Run run = Exactly.Simulate(problem.Menu, judged.Choice);
                AssertWithinMargin(run.Objective, judged.Score, 0);
                foreach (LimitStatus limit in run.Limits)
                {
                    (int r, LedgerRow row) = problem.Ledger.Rows.Index()
                        .Where(e => e.Item.Name == limit.Name).MaxBy(e => judged.Outcome[e.Index]);
                    AssertWithinMargin(limit.Breach * limit.Scale, judged.Outcome[r] - row.Bound, r);
                }
            }

            void AssertWithinMargin(double exact, double coarse, int row)
            {
                double margin = Problem.Margin(problem.Accuracy, row), size = problem.Accuracy.Sizes[row];
                Assert.True(margin < 1e-3 * size);
                Assert.Equal(exact, coarse, margin + (1e-9 * size));
            }
        }
    }

    [Fact]
    public void The_menu_and_the_solver_keep_the_same_rules_as_the_plain_check()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("plan-rules.yaml"));
        Menu menu = ProblemOf(scenario).Menu;
        foreach (int[] wanted in RandomChoices(menu, 1, 12))
        {
            int[] allowed = ScheduleModel.NearestAllowed(menu, wanted);
            Assert.Empty(ScheduleRules.Broken(scenario, menu.PolicyOf(allowed).Schedule));
            for (int cell = 0; cell < menu.Cells; cell++)
            {
                int[] changed = [.. allowed];
                changed[cell] = (changed[cell] + 1) % 3;
                Assert.Equal(ScheduleRules.Broken(scenario, menu.PolicyOf(changed).Schedule).Count == 0, menu.Keeps(changed));
            }
        }
    }

    [Fact]
    public void Where_effects_add_up_one_choice_by_the_solver_is_the_best_schedule()
    {
        Scenario scenario = Scenarios.Still(
            "budget: {per_period: 7, carry_over: true}\nmax_active: 1", "levels: [0, 0.5, 1], setup_cost: 1, max_change: 0.5",
            "levels: [0, 0.5], min_run: 2");
        Problem problem = ProblemOf(scenario);
        Candidate idle = problem.Judge(problem.NewJudge(), problem.Menu.Idle())[0];
        var effects = new Effects(problem);
        effects.Measure(problem.NewJudge(), idle.Choice, idle.Outcome, new Shortlist());

        Run chosen = Exactly.Simulate(problem.Menu, ScheduleModel.BestNear(problem, effects, idle, radius: 100, work: 1));

        Assert.True(chosen.IsWithinLimits);
        Near.Equal(Scenarios.BestByEnumeration(scenario).Value, chosen.Objective, 1e-9);
    }

    [Fact]
    public void The_complete_search_alone_finds_what_enumeration_does()
    {
        for (int seed = 100; seed < 112; seed++)
        {
            Scenario scenario = Scenarios.Random(seed);
            double? best = Scenarios.BestByEnumeration(scenario);

            // A bound just above the answer makes it rule out all that it can.
            Shortlist found = CompleteSearch.Run(ProblemOf(scenario), (best * 1.001) ?? double.PositiveInfinity, 1e9);

            Assert.Equal(best is null, found.Entries.Count == 0);
            if (best is not null)
                Near.Equal(best.Value, found.Best.Score, 1e-4);
        }
    }

    [Fact]
    public void A_search_too_large_to_finish_claims_nothing() =>
        Assert.Null(CompleteSearch.Run(ProblemOf(ScenarioFile.Load(Repository.Case("school.yaml"))), double.PositiveInfinity, 1e9));

    [Fact]
    public void An_interval_holds_every_value_of_a_random_expression()
    {
        var random = new Random(5);
        Op[] operations =
        [
            Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.Power, Op.Min, Op.Max, Op.Negate, Op.Exp, Op.Log, Op.Sqrt, Op.Abs, Op.Sin,
            Op.Tanh,
        ];
        int bounded = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            Expr expression = Build(3);
            var range = Interval.Of(expression, name => name == "x" ? Interval.NotNegative : new Interval(-2, 3));
            (double x, double y) = (Math.Exp((6 * random.NextDouble()) - 3), (5 * random.NextDouble()) - 2);
            double value = expression.Evaluate(name => name == "x" ? x : y);
            if (!double.IsFinite(value))
                continue;
            Assert.InRange(value, range.Low - (1e-12 * Math.Abs(value)), range.High + (1e-12 * Math.Abs(value)));
            bounded += double.IsFinite(range.Low) ? 1 : 0;
        }

        Assert.True(bounded > 1000);

        Expr Build(int depth)
        {
            if (depth == 0 || random.Next(5) == 0)
                return random.Next(3) switch { 0 => Expr.Symbol("x"), 1 => Expr.Symbol("y"), _ => random.Next(-2, 4) };
            int op = random.Next(operations.Length);
            return Expr.Apply(operations[op], Build(depth - 1), op < 7 ? Build(depth - 1) : null);
        }
    }

    private static Problem ProblemOf(Scenario scenario)
    {
        var menu = new Menu(scenario, new PlanOptions().Held);
        return Problem.Of(menu, GridChoice.For(ScenarioSystem.Of(scenario), 0, menu), CancellationToken.None);
    }

    private static IEnumerable<int[]> RandomChoices(Menu menu, int seed, int count)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ => menu.Levels.Select(levels => random.Next(levels.Length)).ToArray());
    }
}

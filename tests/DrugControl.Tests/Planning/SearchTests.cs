using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Planning.BranchAndBound;
using DrugControl.Planning.CpSat;
using DrugControl.Planning.Evaluation;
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
            ScheduleProblem problem = ProblemOf(Scenarios.Random(seed));
            foreach (Candidate evaluated in problem.Evaluate(problem.NewEvaluator(), [.. RandomChoices(problem.Space, seed, 5)]))
            {
                Run run = ScheduleVerifier.Simulate(problem.Space, evaluated.Choice);
                AssertWithinMargin(run.Objective, evaluated.Score, 0);
                foreach (LimitStatus limit in run.Limits)
                {
                    (int r, ConstraintRow row) = problem.Rows.All.Index()
                        .Where(e => e.Item.Name == limit.Name).MaxBy(e => evaluated.Outcome[e.Index]);
                    AssertWithinMargin(limit.Breach * limit.Scale, evaluated.Outcome[r] - row.Bound, r);
                }
            }

            void AssertWithinMargin(double exact, double coarse, int row)
            {
                double margin = problem.Accuracy.Margin(row), size = problem.Accuracy.Sizes[row];
                Assert.True(margin < 1e-3 * size);
                Assert.Equal(exact, coarse, margin + (1e-9 * size));
            }
        }
    }

    [Fact]
    public void The_menu_and_the_solver_keep_the_same_rules_as_the_plain_check()
    {
        Scenario scenario = ScenarioFile.Load(Repository.Case("plan-rules.yaml"));
        ScheduleSpace space = ProblemOf(scenario).Space;
        foreach (int[] wanted in RandomChoices(space, 1, 12))
        {
            int[] allowed = ScheduleModel.NearestAllowed(space, wanted).Choice;
            Assert.Empty(ScheduleRules.Broken(scenario, space.PolicyOf(allowed).Schedule));
            for (int cell = 0; cell < space.Cells; cell++)
            {
                int[] changed = [.. allowed];
                changed[cell] = (changed[cell] + 1) % 3;
                Assert.Equal(ScheduleRules.Broken(scenario, space.PolicyOf(changed).Schedule).Count == 0, space.Keeps(changed));
            }
        }
    }

    [Fact]
    public void The_complete_search_alone_finds_what_enumeration_does()
    {
        for (int seed = 100; seed < 112; seed++)
        {
            Scenario scenario = Scenarios.Random(seed);
            double? best = Scenarios.BestByEnumeration(scenario);

            // A bound just above the answer makes it rule out all that it can.
            Shortlist found = BranchAndBoundSearch.Run(ProblemOf(scenario), (best * 1.001) ?? double.PositiveInfinity, 1e9)?.Found;

            Assert.Equal(best is null, found.Entries.Count == 0);
            if (best is not null)
                Near.Equal(best.Value, found.Best.Score, 1e-4);
        }
    }

    [Fact]
    public void A_search_too_large_to_finish_claims_nothing() =>
        Assert.Null(BranchAndBoundSearch.Run(ProblemOf(ScenarioFile.Load(Repository.Case("school.yaml"))), double.PositiveInfinity, 1e9));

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

    private static ScheduleProblem ProblemOf(Scenario scenario)
    {
        var space = new ScheduleSpace(scenario, new PlanOptions().Held);
        return ScheduleProblem.Of(space, new GridChooser(ScenarioSystem.Of(scenario), 0, space).Accuracy, CancellationToken.None);
    }

    private static IEnumerable<int[]> RandomChoices(ScheduleSpace space, int seed, int count)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(_ => space.Levels.Select(levels => random.Next(levels.Length)).ToArray());
    }
}

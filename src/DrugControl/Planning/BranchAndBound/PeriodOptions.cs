using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.BranchAndBound;

/// <summary>
/// A level for every control in one period. <see cref="Least"/> is the least that it and all later periods can add to each row,
/// whatever the state; it is minus infinity where nothing is known.
/// </summary>
internal sealed record PeriodOption(int[] Levels, double[] Values, double[] Least);

/// <summary>Every option of every period, with the bounds that let a complete search rule schedules out unseen.</summary>
internal sealed class PeriodOptions
{
    private const double MostOptions = 20_000;

    private readonly ScheduleSpace space;
    private readonly Grid grid;
    private readonly Scenario scenario;

    private PeriodOptions(ScheduleProblem problem)
    {
        (space, grid) = (problem.Space, problem.Accuracy.Grid);
        scenario = grid.System.Scenario;
        ByPeriod = new PeriodOption[space.Periods][];
        LeastFrom = new double[space.Periods + 1][];
        LeastFrom[^1] = new double[problem.Width];
        for (int k = space.Periods - 1; k >= 0; k--)
        {
            PeriodOption[] options = ByPeriod[k] = OptionsOf(k);
            LeastFrom[k] = new double[problem.Width];
            Array.Fill(LeastFrom[k], double.PositiveInfinity);
            foreach (PeriodOption option in options)
            {
                for (int r = 0; r < problem.Width; r++)
                    LeastFrom[k][r] = Math.Min(LeastFrom[k][r], option.Least[r]);
            }
        }
    }

    public PeriodOption[][] ByPeriod { get; }

    /// <summary>The least that the periods from each one on can add to each row.</summary>
    public double[][] LeastFrom { get; }

    /// <summary>Null if there are too many to list.</summary>
    public static PeriodOptions? Of(ScheduleProblem problem)
    {
        ScheduleSpace space = problem.Space;
        double options = Enumerable.Range(0, space.Cells).GroupBy(cell => cell % space.Periods)
            .Sum(cells => cells.Aggregate(1.0, (count, cell) => count * space.Levels[cell].Length));
        return options <= MostOptions ? new PeriodOptions(problem) : null;
    }

    private PeriodOption[] OptionsOf(int period)
    {
        IEnumerable<PeriodOption> options = [new([], [], LeastWithoutCosts(period))];
        for (int j = 0; j < space.Programmes.Length; j++)
        {
            int control = j;
            double[] levels = space.Levels[(j * space.Periods) + period];
            double[][] costs = [.. levels.Select(level => LeastOfCost(control, period, level))];
            options = [.. options.SelectMany(option => levels.Select((value, level) => With(option, level, value, costs[level])))];
        }

        return [.. options.Where(option => option.Values.Count(value => value > 0) <= space.MaxActive)];

        static PeriodOption With(PeriodOption option, int level, double value, double[] cost)
        {
            double[] least = [.. option.Least];
            ConstraintRows.Add(least, cost);
            return new PeriodOption([.. option.Levels, level], [.. option.Values, value], least);
        }
    }

    private double[] LeastWithoutCosts(int period)
    {
        double[] least =
            [.. grid.Rows.All.Select(row => row.Constraint is not null && row.Covers(period) ? double.NegativeInfinity : 0)];
        ScenarioSystem system = grid.System;
        Objective objective = scenario.Objective;
        Expr[] parts =
        [
            objective.BurdenWeight * system.Integrands.Burden.Formula, objective.BurdenWeight * system.FinalBurden,
            objective.CostWeight * system.Integrands.OtherCost.Formula,
        ];
        least[0] = parts.All(part => RangeOf(part, null, 0).Low >= 0) ? 0 : double.NegativeInfinity;
        ConstraintRows.Add(least, LeastFrom[period + 1]);
        return least;
    }

    // Set-up costs are not counted here, so they must not be able to lower a row: a floor on spending has no bound.
    private double[] LeastOfCost(int control, int period, double level)
    {
        Expr formula = grid.System.Integrands.Costs[control].Formula;
        double cost = RangeOf(formula, space.Programmes[control].Name, level).Low * scenario.Horizon / space.Periods;
        double[] least =
            [.. grid.Rows.All.Select(row => !row.Pays(control, period) ? 0 : row.Sign > 0 ? cost : double.NegativeInfinity)];
        (double first, double last) =
            (scenario.DiscountFactor(scenario.PeriodStart(period)), scenario.DiscountFactor(scenario.PeriodStart(period + 1)));
        if (scenario.Objective.CostWeight > 0)
            least[0] = Math.Min(cost * first, cost * last);
        return least;
    }

    private Interval RangeOf(Expr expression, string? control, double level) => Interval.Of(expression, name =>
    {
        if (name == control)
            return Interval.Exactly(level);
        if (name == Expr.TimeName)
            return new Interval(scenario.StartTime, scenario.FinalTime);
        if (Array.Find(space.Programmes, p => p.Name == name) is { } other)
        {
            double[] possible = [.. other.Levels, .. other.Commitments.OfType<double>(), 0];
            return new Interval(possible.Min(), possible.Max());
        }

        if (grid.System.ParameterNames.ToList().IndexOf(name) is >= 0 and int index)
            return Interval.Exactly(grid.Place.Parameters[index]);
        return scenario.Model.Equations.Count == 0 ? Interval.NotNegative : Interval.Any;
    });
}

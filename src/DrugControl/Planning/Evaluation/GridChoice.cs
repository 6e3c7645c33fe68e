using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// A grid with its accuracy: for each row, the largest error seen on a spread of trial schedules when the steps were halved, and
/// the size against which that error counts.
/// </summary>
internal sealed record GridChoice(Grid Grid, double[] Errors, double[] Sizes)
{
    private const double Tolerance = 3e-5;
    private const int MostSteps = 1 << 17;

    // Kinks in the rates slow convergence. Past this many steps a rougher grid will do, since answers are checked exactly.
    private const int ManySteps = 48;

    private double WorstError => Errors.Zip(Sizes, (error, size) => error / size).Max();

    /// <summary>The coarsest grid that is accurate enough to search on.</summary>
    /// <exception cref="NoAnswerException">Every trial schedule diverges, or the model is too stiff.</exception>
    public static GridChoice For(ScenarioSystem system, int place, ScheduleSpace space)
    {
        Scenario scenario = system.Scenario;
        var constraints = new ConstraintRows(system, place);
        int[][] probes = Probes(space);
        bool areSound = false;
        for (int steps = 1; steps <= MostSteps; steps += steps < 16 ? Math.Max(1, steps / 3) : steps)
        {
            int followUp = (int)Math.Min(16.0 * MostSteps, Math.Ceiling(steps * scenario.Periods * scenario.FollowUp / scenario.Horizon));
            GridChoice choice = Measure(new Grid(system, place, constraints, steps, followUp), space, probes);
            if (choice.WorstError <= (steps < ManySteps ? Tolerance : 30 * Tolerance))
                return choice.WithShorterFollowUp(space, probes).WithCaution();
            if (!areSound && steps >= 8 && !double.IsFinite(choice.WorstError))
                (probes, areSound) = (Sound(system, place, space, probes), true);
        }

        throw new NoAnswerException(
            NoAnswerReason.NotConverged,
            "The model changes too fast within a period to try many schedules. Slow its fastest rates, or merge compartments.");
    }

    /// <summary>Four times the steps. The error falls by far more than that where the rates are smooth.</summary>
    public GridChoice Finer() => new(Grid.Finer(4), [.. Errors.Select(error => error / 64)], Sizes);

    /// <summary>Nothing, everything, and mixtures that switch between the extremes, where the errors are largest.</summary>
    private static int[][] Probes(ScheduleSpace space)
    {
        var random = new SplitMix64(1);
        return
        [
            space.Idle(),
            .. Enumerable.Range(0, 7).Select(probe => space.Levels.Select((levels, cell) => probe switch
            {
                0 => levels.Length - 1,
                1 => levels.Length / 2,
                2 or 3 => (probe + (cell / space.Periods)) % 2 * (levels.Length - 1),
                _ => random.NextBelow(levels.Length),
            }).ToArray()),
        ];
    }

    /// <summary>Tells schedules that truly diverge, which are dropped, from those that only need shorter steps.</summary>
    private static int[][] Sound(ScenarioSystem system, int place, ScheduleSpace space, int[][] probes)
    {
        Scenario alone = system.Scenario with { Regions = [.. system.Scenario.Regions.Skip(place).Take(1)] };
        var failures = new List<NoAnswerException>();
        int[][] sound = Array.FindAll(probes, probe =>
        {
            try
            {
                Simulator.Simulate(alone, space.PolicyOf(probe));
                return true;
            }
            catch (NoAnswerException failure)
            {
                failures.Add(failure);
                return false;
            }
        });
        return sound.Length > 0 ? sound : throw failures[0];
    }

    private static GridChoice Measure(Grid grid, ScheduleSpace space, int[][] probes)
    {
        ConstraintRow[] rows = grid.Rows.All;
        double[][] coarse = Outcomes(grid), fine = Outcomes(grid.Finer(2));

        // The rows of one constraint share their figures: its worst moment may fall in any period, whatever the probes did.
        Dictionary<string, double> errors = [], sizes = [];
        for (int r = 0; r < rows.Length; r++)
        {
            string name = rows[r].Name;
            double error = errors.GetValueOrDefault(name);
            double size = sizes.GetValueOrDefault(name, rows[r].Constraint is { Right.IsConstant: true } c ? Math.Abs(c.Right.Value) : 0);
            for (int p = 0; p < probes.Length; p++)
            {
                (error, size) = double.IsFinite(coarse[p][r] + fine[p][r])
                    ? (Math.Max(error, Math.Abs(coarse[p][r] - fine[p][r])), Math.Max(size, Math.Abs(fine[p][r])))
                    : (double.PositiveInfinity, size);
            }

            (errors[name], sizes[name]) = (error, size);
        }

        return new GridChoice(
            grid,
            Array.ConvertAll(rows, row => errors[row.Name]),
            Array.ConvertAll(rows, row => sizes[row.Name] > 0 ? sizes[row.Name] : 1));

        double[][] Outcomes(Grid on)
        {
            double[][] outcomes = Array.ConvertAll(probes, _ => new double[rows.Length]);
            new BatchEvaluator(space, on).Evaluate(probes, outcomes);
            return outcomes;
        }
    }

    // A few probes may all be lucky, so a row that the grid affects at all is not trusted to be far inside the tolerance.
    private GridChoice WithCaution() =>
        this with { Errors = [.. Errors.Zip(Sizes, (error, size) => error > 1e-12 * size ? Math.Max(error, Tolerance * size / 3) : 0)] };

    // With the controls off, the follow-up is usually smoother than the periods.
    private GridChoice WithShorterFollowUp(ScheduleSpace space, int[][] probes)
    {
        if (Grid.FollowUpSteps < 3)
            return this;
        GridChoice shorter = Measure(
            new Grid(Grid.System, Grid.PlaceIndex, Grid.Rows, Grid.Steps, Grid.FollowUpSteps * 2 / 3), space, probes);
        return shorter.WorstError <= Tolerance ? shorter.WithShorterFollowUp(space, probes) : this;
    }
}

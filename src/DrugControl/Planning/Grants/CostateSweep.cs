using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Modeling;
using DrugControl.Planning.Evaluation;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Planning.Grants;

/// <summary>
/// Judges allocations on the grid, and prices other amounts by a forward-backward sweep over the periods: each is tried for its own
/// period alone, and the people that it moves are valued at the costates, as in the discrete maximum principle. For one thread.
/// </summary>
internal sealed class CostateSweep : IScheduleEvaluator
{
    // Costates are forward differences over this share of a compartment or, where that is all but empty, of the largest.
    private const double Nudge = 1e-6, LeastSize = 1e-3;

    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly PeriodStepper stepper;
    private readonly World[] worlds;
    private readonly int n, m, periods;

    // The objective and the constraints. The rows of money lie between them.
    private readonly int[] rows;

    // Along the last forward pass: the compartments at the start of each period and at the end, and what each period added to each row.
    private readonly double[][] states, parts;

    public CostateSweep(ScheduleProblem problem)
    {
        (this.problem, space, stepper) = (problem, problem.Space, new PeriodStepper(problem.Accuracy.Grid));
        (n, m, periods) = (stepper.States.Length, stepper.Controls.Length, space.Periods);
        rows = [.. Enumerable.Range(0, problem.Width).Where(row => problem.Rows.All[row].Spend is null)];
        worlds =
        [
            World.Of(problem.Accuracy.Grid.Place, problem.Draws.Count == 0 ? 1 : 0, 1),
            .. problem.Draws.Select(draw => World.Of(draw, 1.0 / problem.Draws.Count, 0)),
        ];
        states = [.. Enumerable.Range(0, periods + 1).Select(_ => new double[n])];
        parts = [.. Enumerable.Range(0, periods).Select(_ => new double[problem.Width])];
    }

    public void Evaluate(ReadOnlySpan<int[]> choices, ReadOnlySpan<double[]> outcomes)
    {
        for (int i = 0; i < choices.Length; i++)
            Judge(Allocation.StepsOf(space, choices[i])).Outcome.CopyTo(outcomes[i], 0);
    }

    public Allocation Judge(double[] steps, bool paysSetup = true)
    {
        var outcome = new double[problem.Width];
        foreach (World world in worlds)
        {
            Forward(world, steps);
            foreach (double[] part in parts)
            {
                for (int row = 0; row < outcome.Length; row++)
                    outcome[row] += world.Weigh(row, part[row]);
            }
        }

        Allocation.AddSetup(problem, steps, outcome, paysSetup ? 1 : 0);
        BatchEvaluator.MarkIfDiverged(outcome);
        return new Allocation(steps, outcome);
    }

    public ResponseCurves Measure(Allocation centre, double[][] knots)
    {
        var curves = new ResponseCurves(problem, centre, knots, rows);
        var trials = new List<(int Cell, int Index)>();
        foreach (World world in worlds)
        {
            Forward(world, centre.Steps);
            double[] later = new double[n * rows.Length], costates = new double[later.Length];
            for (int k = periods - 1; k >= 0; k--)
            {
                // A trial with no cell nudges a compartment.
                trials.Clear();
                for (int i = 0; i < n && k > 0; i++)
                    trials.Add((-1, i));
                for (int cell = k; cell < knots.Length; cell += periods)
                {
                    for (int knot = 0; knot < knots[cell].Length; knot++)
                    {
                        if (knots[cell][knot] != centre.Steps[cell])
                            trials.Add((cell, knot));
                    }
                }

                Try(world, k, trials, curves, later, costates);
                (later, costates) = (costates, later);
            }
        }

        return curves;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(World world, int period, List<(int Cell, int Index)> trials, ResponseCurves curves, double[] later, double[] costates)
    {
        double[] start = states[period], end = states[period + 1];
        double least = 0;
        foreach (double size in start)
            least = Math.Max(least, LeastSize * Math.Abs(size));
        for (int first = 0; first < trials.Count; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, trials.Count - first);
            Enter(period, curves.Centre.Steps);
            for (int lane = 0; lane < count; lane++)
            {
                (int cell, int index) = trials[first + lane];
                if (cell < 0)
                    PeriodStepper.Lane(stepper.States, index, lane) += NudgeOf(index);
                else
                    PeriodStepper.Lane(stepper.Controls, cell / periods, lane) = curves.Knots[cell][index] * space.Grants!.Step;
            }

            stepper.Advance(period);
            for (int lane = 0; lane < count; lane++)
            {
                (int cell, int index) = trials[first + lane];
                for (int r = 0; r < rows.Length; r++)
                {
                    double change = PeriodStepper.Lane(stepper.Outcome, rows[r], lane) - parts[period][rows[r]];
                    for (int i = 0; i < n && period < periods - 1; i++)
                        change += later[(r * n) + i] * (PeriodStepper.Lane(stepper.States, i, lane) - end[i]);
                    if (cell < 0)
                        costates[(r * n) + index] = double.IsFinite(change) ? change / NudgeOf(index) : 0;
                    else
                        curves.At(cell, index)[r] += world.Weigh(rows[r], change);
                }
            }
        }

        double NudgeOf(int i) => Nudge * (Math.Max(Math.Abs(start[i]), least) is > 0 and var size ? size : 1);
    }

    private void Forward(World world, double[] steps)
    {
        stepper.Parameters = world.Parameters;
        world.Initial.CopyTo(states[0], 0);
        for (int k = 0; k < periods; k++)
        {
            Enter(k, steps);
            stepper.Advance(k);
            for (int i = 0; i < n; i++)
                states[k + 1][i] = PeriodStepper.Lane(stepper.States, i, 0);
            for (int row = 0; row < parts[k].Length; row++)
                parts[k][row] = PeriodStepper.Lane(stepper.Outcome, row, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int period, double[] steps)
    {
        Array.Clear(stepper.Outcome);
        for (int i = 0; i < n; i++)
            stepper.States[i] = new Lanes(states[period][i]);
        for (int j = 0; j < m; j++)
            stepper.Controls[j] = new Lanes(steps[(j * periods) + period] * space.Grants!.Step);
    }

    /// <summary>The stated values or a draw, with its weights in the objective and in the limits.</summary>
    private sealed record World(Lanes[] Parameters, double[] Initial, double InObjective, double InLimits)
    {
        public static World Of(Place place, double inObjective, double inLimits) =>
            new(Array.ConvertAll(place.Parameters, Vector.Create), place.Initial, inObjective, inLimits);

        public double Weigh(int row, double value) => (row == 0 ? InObjective : InLimits) is not 0 and var weight ? weight * value : 0;
    }
}

using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// What other amounts in each cell would change in the outcome of one allocation. Between the knots a curve is a straight line, and
/// the cells' effects add up. Rows of money are not measured, since they are exactly linear.
/// </summary>
internal sealed class ResponseCurves(ScheduleProblem problem, Allocation centre, double[][] knots, int[] measuredRows)
{
    private readonly double[][] effects = Array.ConvertAll(knots, own => new double[own.Length * measuredRows.Length]);

    public Allocation Centre => centre;

    /// <summary>For each cell, in steps and in rising order. The centre is among them.</summary>
    public double[][] Knots => knots;

    /// <summary>The effects of one knot on the objective and the constraints, for the sweep to fill.</summary>
    public Span<double> At(int cell, int knot) => effects[cell].AsSpan(knot * measuredRows.Length, measuredRows.Length);

    /// <summary>Not finite where the model diverges.</summary>
    public double Effect(int cell, int knot, int row)
    {
        ConstraintRow limit = problem.Rows.All[row];
        if (limit.Spend is null)
            return At(cell, knot)[row == 0 ? 0 : row - (problem.Width - measuredRows.Length)];
        (int programme, int period) = Math.DivRem(cell, problem.Space.Periods);
        return limit.Pays(programme, period) ? limit.Sign * problem.Space.Grants!.Step * (knots[cell][knot] - centre.Steps[cell]) : 0;
    }

    /// <summary>The sum of the effects on the rows that have a price, each times that.</summary>
    public double Priced(int cell, int knot, double[] prices)
    {
        double sum = 0;
        for (int row = 0; row < prices.Length; row++)
            sum += prices[row] == 0 ? 0 : prices[row] * Effect(cell, knot, row);
        return sum;
    }

    /// <summary>How far all the cells together can move a row.</summary>
    public double Spread(int row) => problem.Space.Free.Sum(cell =>
        Enumerable.Range(0, knots[cell].Length).Select(knot => Math.Abs(Effect(cell, knot, row))).Where(double.IsFinite).Max());

    /// <summary>For amounts within the knots. Set-up costs count only where they do in the centre's outcome.</summary>
    public double[] Predict(double[] steps, bool paysSetup)
    {
        double[] outcome = [.. centre.Outcome];
        foreach (int cell in problem.Space.Free)
        {
            if (steps[cell] == centre.Steps[cell])
                continue;
            double[] own = knots[cell];
            int above = 1;
            while (above < own.Length - 1 && own[above] < steps[cell])
                above++;
            double share = (steps[cell] - own[above - 1]) / (own[above] - own[above - 1]);
            for (int row = 0; row < outcome.Length; row++)
                outcome[row] += share <= 0 ? Effect(cell, above - 1, row) : double.Lerp(
                    Effect(cell, above - 1, row), Effect(cell, above, row), share);
        }

        if (paysSetup)
        {
            Allocation.AddSetup(problem, centre.Steps, outcome, -1);
            Allocation.AddSetup(problem, steps, outcome);
        }

        return outcome;
    }
}

using System.Runtime.CompilerServices;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>The whole grants that response curves favour when every row has a price, so that each programme can be taken alone.</summary>
internal sealed class PricedChoice
{
    private readonly ScheduleProblem problem;
    private readonly ResponseCurves curves;
    private readonly FundingRuns[] runs;
    private readonly double[][][] costs;
    private readonly int periods;

    /// <summary>Each free cell's knots must start at 0.</summary>
    public PricedChoice(ScheduleProblem problem, ResponseCurves curves)
    {
        (this.problem, this.curves, periods) = (problem, curves, problem.Space.Periods);
        runs = [.. problem.Space.Programmes.Select((_, j) =>
            new FundingRuns(problem.Space, j, curves.Knots.Skip(j * periods).Take(periods).Max(own => own[^1]), []))];
        costs = Array.ConvertAll(runs, own => Enumerable.Range(0, periods).Select(_ => new double[own.Rungs.Length + 1]).ToArray());
    }

    /// <summary>A programme for which no run is within the knots keeps its grants.</summary>
    public double[] At(double[] prices, StepCosts extra)
    {
        double[] steps = [.. curves.Centre.Steps], setups = new double[periods];
        for (int j = 0; j < runs.Length; j++)
        {
            for (int k = 0, cell = j * periods; k < periods; k++, cell++)
            {
                setups[k] = problem.Rows.Setup[cell] is { } due ? prices.Zip(due, (price, amount) => price * amount).Sum() : 0;
                Interpolate(cell, prices, extra, runs[j].Rungs, costs[j][k]);
            }

            runs[j].Choose(costs[j], setups, steps.AsSpan(j * periods, periods));
        }

        return steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interpolate(int cell, double[] prices, StepCosts extra, double[] rungs, double[] into)
    {
        double[] knots = curves.Knots[cell];
        double centre = curves.Centre.Steps[cell], low = curves.Priced(cell, 0, prices);
        into[rungs.Length] = low + extra.Of(0, centre);
        int g = 0;
        for (int knot = 1; knot < knots.Length; knot++)
        {
            double high = curves.Priced(cell, knot, prices), slope = (high - low) / (knots[knot] - knots[knot - 1]);
            for (; g < rungs.Length && rungs[g] <= knots[knot]; g++)
                into[g] = low + (slope * (rungs[g] - knots[knot - 1])) + extra.Of(rungs[g], centre);
            low = high;
        }

        into.AsSpan(g..rungs.Length).Fill(double.PositiveInfinity);
    }
}

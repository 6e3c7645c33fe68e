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
        double[] steps = [.. curves.Centre.Steps];
        for (int j = 0; j < runs.Length; j++)
            runs[j].Choose(costs[j], Price(j, prices, extra), steps.AsSpan(j * periods, periods));
        return steps;
    }

    /// <summary>
    /// The centre with one programme funded in other periods: its best, or one more or fewer at an end. Those that gain most at the
    /// prices come first, down to the <paramref name="least"/> gain.
    /// </summary>
    public IEnumerable<double[]> OtherRuns(double[] prices, StepCosts extra, double least)
    {
        List<(double Gain, double[] Steps)> found = [];
        for (int j = 0; j < runs.Length; j++)
        {
            double[] setups = Price(j, prices, extra);
            bool[] now = [.. curves.Centre.Steps.Skip(j * periods).Take(periods).Select(steps => steps > 0)];
            IEnumerable<bool[]?> nearby = Enumerable.Range(0, periods)
                .Where(k => now[k] != now.ElementAtOrDefault(k - 1) || now[k] != now.ElementAtOrDefault(k + 1))
                .Select(k => now.Select((isOn, other) => isOn != (other == k)).ToArray());
            double present = Best(now).Cost;
            found.AddRange(nearby.Append(new bool[periods]).Prepend(null).Select(Best).Select(own => (present - own.Cost, own.Steps)));

            (double Cost, double[] Steps) Best(bool[]? funded)
            {
                double[] steps = [.. curves.Centre.Steps];
                double[][] allowed = funded is null ? costs[j] : [.. costs[j].Select((own, k) =>
                    own.Select((cost, rung) => funded[k] == rung < own.Length - 1 ? cost : double.PositiveInfinity).ToArray())];
                return (runs[j].Choose(allowed, setups, steps.AsSpan(j * periods, periods)), steps);
            }
        }

        return found.Where(other => other.Gain > least).OrderByDescending(other => other.Gain).Select(other => other.Steps)
            .DistinctBy(Allocation.RunsOf);
    }

    /// <summary>Fills in one programme's costs, and returns those of starting it.</summary>
    private double[] Price(int programme, double[] prices, StepCosts extra)
    {
        var setups = new double[periods];
        for (int k = 0, cell = programme * periods; k < periods; k++, cell++)
        {
            setups[k] = problem.Rows.Setup[cell] is { } due ? prices.Zip(due, (price, amount) => price * amount).Sum() : 0;
            Interpolate(cell, prices, extra, runs[programme].Rungs, costs[programme][k]);
        }

        return setups;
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

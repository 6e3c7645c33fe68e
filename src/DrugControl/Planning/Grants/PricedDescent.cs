using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// A region's best grants when the shared money has a price and no limit: sweeps and shortest paths alone, so that thousands of
/// regions can answer each round of prices. Of the region's own limits, the one most passed is given a price as well.
/// </summary>
internal static class PricedDescent
{
    private const int MostMoves = 4;

    // A promise of this share of the gain so far is not worth another move.
    private const double Settled = 1e-4;

    // Curves reach this many times a programme's largest grant on each side.
    private const double Reach = 1.5;

    // A limit's price is sought within this many factors of e of a first guess, to about 1%.
    private const double PriceRange = 10;
    private const int PriceHalvings = 11;

    /// <summary>The start must keep the rules, and so does the answer. It may pass a limit.</summary>
    public static Candidate From(ScheduleProblem problem, Candidate start)
    {
        (ScheduleSpace space, var allocator) = (problem.Space, new Allocator(problem));
        Allocation centre = allocator.Judge(Allocation.StepsOf(space, start.Choice));
        StepCosts extra = allocator.Thrift;
        (ResponseCurves Curves, PricedChoice Choice)? around = null;
        for (int i = 0; i < MostMoves && double.IsFinite(centre.Outcome[0]) && !problem.Stop.IsCancellationRequested; i++)
        {
            (ResponseCurves curves, PricedChoice choice) = around ??= Measure(centre);
            double[] steps = WithinLimits(problem, curves, prices => choice.At(prices, extra));
            var predicted = new Allocation(steps, curves.Predict(steps, paysSetup: true));
            double promised = allocator.Score(centre) - allocator.Score(predicted), length = Allocation.SquaredDistance(centre.Steps, steps);
            if (length == 0 || !space.KeepsMostActive(steps)
                || (problem.Violation(centre.Outcome) == 0 && promised <= Settled * allocator.GainOf(centre)))
                break;
            Allocation next = allocator.Judge(steps);
            bool isTaken = allocator.Rank(next).CompareTo(allocator.Rank(centre)) < 0;
            extra = extra.After(isTaken, allocator.Score(next) - allocator.Score(predicted), Math.Abs(promised), length);
            (centre, around) = isTaken ? (next, null) : (centre, around);
        }

        return problem.Rate(Allocation.ChoiceOf(space, centre.Steps), centre.Outcome);

        (ResponseCurves, PricedChoice) Measure(Allocation at)
        {
            double[] largest = [.. at.Steps.Chunk(space.Periods).Select(row => row.Max())];
            double unfunded = Math.Max(allocator.Scale, largest.Max() / Allocator.KnotRatio);
            ResponseCurves curves = allocator.MeasureWhole(
                at, cell => Math.Ceiling(Reach * (largest[cell / space.Periods] is > 0 and var own ? own : unfunded)));
            return (curves, new PricedChoice(problem, curves));
        }
    }

    private static double[] WithinLimits(ScheduleProblem problem, ResponseCurves curves, Func<double[], double[]> choose)
    {
        double[] prices = [.. curves.Centre.Prices], steps = choose(prices);
        if (!problem.UpperBounds.Any(double.IsFinite))
            return steps;
        double[] outcome = curves.Predict(steps, paysSetup: true);
        int row = Enumerable.Range(1, problem.Width - 1).MaxBy(r => (outcome[r] - problem.UpperBounds[r]) / problem.Accuracy.Sizes[r]);
        if (outcome[row] <= problem.UpperBounds[row] || curves.Spread(row) is not (> 0 and var spread))
            return steps;

        double guess = Math.Max(curves.Spread(0), Rounding.Tiny) / spread;
        return At(Bisection.Narrow(-PriceRange, PriceRange, Keeps, PriceHalvings).Holds);

        bool Keeps(double power) => curves.Predict(At(power), paysSetup: true)[row] <= problem.UpperBounds[row];

        double[] At(double power)
        {
            prices[row] = guess * Math.Exp(power);
            return choose(prices);
        }
    }
}

using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Paths of the frozen model from several starts, filled in between the integrator's steps by cubic Hermite curves.</summary>
internal static class PhaseTrajectories
{
    private const int OtherStarts = 10, MostSteps = 250, PointsInStep = 4;

    // A step that moves each compartment by less than these shares, of itself and of the largest, would not show in a figure.
    private const double VisibleShare = 2e-3, VisibleFloor = 1e-3;

    /// <summary>The states along each path. The first is from the scenario's own start.</summary>
    public static IReadOnlyList<IReadOnlyList<double[]>> Of(ModelAnalysis analysis, CancellationToken cancellation) =>
    [
        .. Enumerable.Range(0, OtherStarts + 1).Select(k =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Follow(analysis.System, k == 0 ? analysis.System.Origin : Start(analysis, k));
        }),
    ];

    // Sizes like those of the scenario's start and its equilibria keep the paths in view.
    private static double[] Start(ModelAnalysis analysis, int number)
    {
        SteadySystem system = analysis.System;
        var start = new double[system.Origin.Length];
        foreach (int i in system.Free)
        {
            double largest = analysis.Equilibria.Select(e => e.Point[i]).Append(system.Origin[i]).MaxBy(Math.Abs);
            start[i] = (largest == 0 ? system.Scale / 100 : largest) * (0.02 + (1.3 * SplitMix64.Uniform(1, number, i)));
        }

        return ScatteredStarts.Conserve(system, start) ? start : system.Origin;
    }

    private static List<double[]> Follow(SteadySystem system, double[] start)
    {
        List<double[]> path = [start];
        double limit = 1e3 * Math.Max(system.Scale, Matrices.Largest(start));
        LongRun run = LongRun.From(system, start, (from, to, before, ratesBefore, after, ratesAfter) =>
        {
            if (path.Count > MostSteps * PointsInStep || system.AreNear(after, path[^1], VisibleShare, VisibleFloor))
                return;
            for (int k = 1; k <= PointsInStep; k++)
            {
                double s = (double)k / PointsInStep, h = to - from;
                path.Add([.. before.Select((x, i) => double.Lerp(x, after[i], s * s * (3 - (2 * s)))
                    + (h * s * (1 - s) * (((1 - s) * ratesBefore[i]) - (s * ratesAfter[i]))))]);
            }
        });
        return run.Fate == Fate.Grows ? [.. path.TakeWhile(state => Matrices.Largest(state) < limit / 100)] : path;
    }
}

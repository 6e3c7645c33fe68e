using DrugControl.Dynamics;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>The objectives of many plans in the same draws: on a coarse grid where that is confirmed, and else by accurate replay.</summary>
internal static class DrawnObjectives
{
    // The widest lead over the first plan must be right to this share, or the grid is not used at all.
    private const double LeadTolerance = 0.05;

    /// <summary>By plan and draw. They may share an error in each draw, so only the gaps between plans count.</summary>
    public static double[][] Of(DrawSet draws, IReadOnlyList<Run> plans, GridReplay? grid, Run idle, CancellationToken cancellation)
    {
        bool[] isOnGrid = [.. plans.Select(run => grid?.Confirms(run, idle) == true)];
        double[] sharedError = isOnGrid.Contains(true) && isOnGrid.Contains(false)
            ? [.. grid!.Objectives(idle.Policies, draws.Count).Zip(Replayed(idle), (coarse, accurate) => coarse - accurate)]
            : new double[draws.Count];
        var objectives = new double[plans.Count][];
        Cores.For(plans.Count, i => objectives[i] = isOnGrid[i]
            ? grid!.Objectives(plans[i].Policies, draws.Count)
            : [.. Replayed(plans[i]).Zip(sharedError, (objective, error) => objective + error)], cancellation);
        return !isOnGrid.Contains(true) || IsWidestLeadTrue(draws, plans, objectives, cancellation)
            ? objectives
            : Of(draws, plans, null, idle, cancellation);

        IEnumerable<double> Replayed(Run run) => Enumerable.Range(0, draws.Count).Select(Replay.Over(draws, run, cancellation).Objective);
    }

    /// <summary>Steps that are unstable under some plan in some draw would show as a lead far beyond the rest.</summary>
    private static bool IsWidestLeadTrue(DrawSet draws, IReadOnlyList<Run> plans, double[][] objectives, CancellationToken cancellation)
    {
        (int plan, int draw, double lead) = (0, 0, 0);
        for (int i = 1; i < plans.Count; i++)
        {
            for (int d = 0; d < draws.Count; d++)
            {
                double own = objectives[0][d] - objectives[i][d];
                if (own > lead && double.IsFinite(own))
                    (plan, draw, lead) = (i, d, own);
            }
        }

        var one = new DrawSet(draws.Scenario, 1, (values, _) => draws[draw].CopyTo(values));
        double Accurate(int i) => Replay.Over(one, plans[i], cancellation).Objective(0);
        return lead == 0 || Math.Abs(Accurate(0) - Accurate(plan) - lead) <= LeadTolerance * lead;
    }
}

using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Evaluation;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Uncertainty;

/// <summary>
/// The objective of many schedules in the same draws, on the planner's kernels and a coarse grid. It is several times quicker than
/// a <see cref="Replay"/>, and is accurate only to a small share of what schedules gain. Safe to share between threads.
/// </summary>
internal sealed class GridReplay
{
    // The grid must match the accurate replay in each of so many draws, to this share of the mean gain.
    private const int CheckedDraws = 48;
    private const double GainTolerance = 0.003;

    // In every draw it must also match a grid twice as fine, to this many times that. So small a share of draws may be left out instead.
    private const double OutlierTolerance = 3, MostOutliers = 0.003;

    // Past this many steps a period, the accurate replay is as quick.
    private const int MostSteps = 16;

    private readonly Scenario scenario;
    private readonly DrawLanes[][] groups;
    private Grid[] grids = [];
    private bool[] isOutlier;
    private double tolerance;

    private GridReplay(DrawSet draws)
    {
        (scenario, isOutlier) = (draws.Scenario, new bool[draws.Count]);
        var system = ScenarioSystem.Of(scenario);
        groups = [.. system.Places.Select((_, place) => GroupsOf(place, OwnValues.Of(system, place)))];

        DrawLanes[] GroupsOf(int place, OwnValues own)
        {
            var loaded = new DrawLanes[(draws.Count + Lanes.Count - 1) / Lanes.Count];
            for (int g = 0; g < loaded.Length; g++)
            {
                loaded[g] = new DrawLanes(new Lanes[system.ParameterNames.Count], new Lanes[system.StateCount]);
                loaded[g].Load(LaneKernels.Of(system), draws, g * Lanes.Count, place, own);
            }

            return loaded;
        }
    }

    /// <summary>The coarsest grid that gets the gap between two runs right in the draws. Null if none does.</summary>
    public static GridReplay? Of(DrawSet draws, Run first, Run second, CancellationToken cancellation)
    {
        if (!IsScheduled(first) || !IsScheduled(second))
            return null;
        var sample = new DrawSet(draws.Scenario, Math.Min(CheckedDraws, draws.Count), (values, d) => draws[d].CopyTo(values));
        (DrawOutcomes one, DrawOutcomes other) = (Replay.Over(sample, first, cancellation), Replay.Over(sample, second, cancellation));
        int[] sound = [.. Enumerable.Range(0, sample.Count).Where(d => !one.Failed(d) && !other.Failed(d))];
        if (sound.Length == 0)
            return null;

        var replay = new GridReplay(draws) { tolerance = GainTolerance * sound.Average(d => Math.Abs(Gap(d))) };
        for (int steps = 1; steps <= MostSteps; steps *= 2)
        {
            double[] gaps = replay.Gaps(first, second, steps, sample.Count);
            if (!Array.TrueForAll(sound, d => Math.Abs(gaps[d] - Gap(d)) <= replay.tolerance))
                continue;

            // A draw with unusually fast rates can make these steps unstable. One that fails on both grids is no fault of theirs.
            double[] finer = replay.Gaps(first, second, 2 * steps, draws.Count);
            gaps = replay.Gaps(first, second, steps, draws.Count);
            bool[] outliers =
                [.. gaps.Zip(finer, (own, fine) => double.IsFinite(fine) && !(Math.Abs(own - fine) <= OutlierTolerance * replay.tolerance))];
            if (outliers.Count(isOut => isOut) > MostOutliers * draws.Count)
                continue;
            replay.isOutlier = [.. outliers.Zip(finer, (isOut, fine) => isOut || !double.IsFinite(fine))];
            return replay;
        }

        return null;

        double Gap(int draw) => one.Objective(draw) - other.Objective(draw);
    }

    public static bool IsScheduled(Run run) => run.Policies.All(policy => !policy.Schedule.Contains(null));

    /// <summary>Whether the gap between two runs, at the stated values, is that which the adaptive simulator found.</summary>
    public bool Confirms(Run run, Run other) =>
        IsScheduled(run) && IsScheduled(other) && Math.Abs(ErrorIn(run) - ErrorIn(other)) <= tolerance;

    /// <summary>In the first draws, with one policy for each place. Not finite in a draw that fails.</summary>
    public double[] Objectives(IReadOnlyList<Policy> policies, int count)
    {
        var objectives = new double[count];
        for (int place = 0; place < grids.Length; place++)
        {
            var stepper = new PeriodStepper(grids[place]);
            double setup = SetupOf(policies[place]);
            for (int first = 0; first < count; first += Lanes.Count)
            {
                DrawLanes group = groups[place][first / Lanes.Count];
                (stepper.Parameters, stepper.Initial) = (group.Parameters, group.Initial);
                Lanes outcome = Run(stepper, policies[place]);
                for (int lane = 0; lane < Math.Min(Lanes.Count, count - first); lane++)
                    objectives[first + lane] += CanStart(group, lane) && !isOutlier[first + lane] ? outcome[lane] + setup : double.NaN;
            }
        }

        return objectives;
    }

    private bool CanStart(DrawLanes group, int lane) =>
        scenario.Model.Equations.Count > 0 || Array.TrueForAll(group.Initial, size => size[lane] >= 0);

    private double ErrorIn(Run run) =>
        grids.Zip(run.Policies, (grid, policy) => Run(new PeriodStepper(grid), policy)[0] + SetupOf(policy)).Sum() - run.Objective;

    /// <summary>Leaves the grids at that many steps a period.</summary>
    private double[] Gaps(Run first, Run second, int steps, int count)
    {
        var system = ScenarioSystem.Of(scenario);
        int followUp = (int)Math.Ceiling((steps * scenario.Periods * scenario.FollowUp / scenario.Horizon) - Rounding.Slack);
        Grid GridOf(Place place, int r) => new(system, r, new ConstraintRows(system, r), system.TimelineOf(place), steps, followUp);
        grids = [.. system.Places.Select(GridOf)];
        return [.. Objectives(first.Policies, count).Zip(Objectives(second.Policies, count), (own, other) => own - other)];
    }

    private Lanes Run(PeriodStepper stepper, Policy policy)
    {
        stepper.Restart();
        for (int k = 0; k < scenario.Periods; k++)
        {
            for (int j = 0; j < stepper.Controls.Length; j++)
                stepper.Controls[j] = new Lanes(policy.Schedule[j]![k]);
            stepper.Advance(k);
        }

        return stepper.Outcome[0];
    }

    private double SetupOf(Policy policy) => scenario.Objective.CostWeight * Enumerable.Range(0, scenario.Periods).Sum(k =>
        scenario.DiscountFactor(scenario.PeriodStart(k)) * scenario.Programmes.Zip(policy.Schedule, (p, row) => p.SetupDue(row!, k)).Sum());
}

using System.Numerics;
using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;

namespace DrugControl.Uncertainty;

/// <summary>One place's policy, cut into legs, with the step that lanes take along it.</summary>
internal sealed class PlaceRoute
{
    /// <summary>A multiple of every vector width.</summary>
    public const int PilotDraws = 16;

    // Beyond this many steps the adaptive simulator is the quicker.
    private const int MostSteps = 1 << 15;
    // The most parts into which a step is cut for a draw that finds it too long.
    private const int MostSplit = 32;

    // Steps are long enough when this share of the pilot finds them accurate. The rest are cheaper to run again than to provide for.
    private const double AccurateShare = 0.85;

    // With the adaptive simulator: half its stated accuracy.
    private const double Agreement = 5e-7;

    // The worst moment of a constraint is interpolated, and so is less sharp than an integral.
    private const double ConstraintAgreement = 1e-4;

    private readonly LaneTally tally;
    private readonly Leg[] legs;
    private int count;

    /// <summary>Chooses the longest step that most of the first draws find accurate, and that the adaptive simulator confirms.</summary>
    public PlaceRoute(ScenarioSystem system, LaneTally tally, int place, Policy policy, DrawSet pilot, PlaceDraws runner)
    {
        (this.tally, Place, Policy, Own) = (tally, place, policy, OwnValues.Of(system, place));
        legs = LaneRoute.Of(system.Scenario, policy);
        if (FirstAnswer(pilot, runner) is not var (draw, reference))
            return;

        double[] expected = [.. runner.Row];
        Timeline timeline = runner.TimelineOf(0)!;
        int pilots = Math.Min(pilot.Count, PilotDraws), mostAccurate = 0;
        StepChooser.Fewest(1, MostSteps, steps =>
        {
            LanePath path = LaneRoute.WithSteps(legs, timeline, steps);
            if (path.StepCount > legs.Length + MostSteps)
                return 0;
            int accurate = CountAccurate(pilot, pilots, runner, path, steps);
            runner.Load(pilot, draw, place, Own);
            runner.RunLanes(path, policy, 1);
            runner.Read(0);
            if (accurate > mostAccurate && Agree(runner.Row, expected, reference))
                (mostAccurate, count, Path) = (accurate, steps, path);
            return mostAccurate >= AccurateShare * pilots ? 0 : StepChooser.Failed;
        });
    }

    public int Place { get; }

    public Policy Policy { get; }

    public OwnValues Own { get; }

    /// <summary>The steps that most draws take together; null if no fixed steps serve.</summary>
    public LanePath? Path { get; private set; }

    /// <summary>Whether lanes are worth trying with each step of a path cut into this many.</summary>
    public bool Allows(LanePath path, int split) =>
        split <= MostSplit && path.StepCount * split <= MostSteps + (split == 1 ? legs.Length : 0);

    /// <summary>The usual path if it keeps to this lane's timeline, and else one of the lane's own.</summary>
    public LanePath? PathOf(PlaceDraws runner, int lane) => Path is null ? null : PathOf(runner, lane, Path, count);

    private LanePath? PathOf(PlaceDraws runner, int lane, LanePath usual, int steps) =>
        runner.TimelineOf(lane) is not { } own ? null : usual.Serves(own) ? usual : LaneRoute.WithSteps(legs, own, steps);

    private (int Draw, Run Run)? FirstAnswer(DrawSet pilot, PlaceDraws runner)
    {
        for (int draw = 0; draw < Math.Min(pilot.Count, PilotDraws); draw++)
        {
            runner.Load(pilot, draw, Place, Own);
            if (runner.CanStart(0) && runner.RunAdaptive(Policy, 0) is { } run)
                return (draw, run);
        }

        return null;
    }

    /// <summary>A draw that cannot start asks for no shorter step, so it counts as accurate.</summary>
    private int CountAccurate(DrawSet pilot, int pilots, PlaceDraws runner, LanePath usual, int steps)
    {
        int accurate = 0;
        for (int first = 0; first < pilots; first += PlaceDraws.Width)
        {
            runner.Load(pilot, first, Place, Own);
            Vector<long> together = runner.RunLanes(usual, Policy, 1);
            for (int lane = 0; lane < Math.Min(PlaceDraws.Width, pilots - first); lane++)
            {
                LanePath? path = runner.CanStart(lane) ? PathOf(runner, lane, usual, steps) : null;
                accurate += path is null || (path == usual ? together : runner.RunLanes(path, Policy, 1))[lane] != 0 ? 1 : 0;
            }
        }

        return accurate;
    }

    private bool Agree(double[] row, double[] expected, Run reference)
    {
        double money = Math.Max(Math.Abs(reference.Cost), Math.Abs(reference.Spend));
        bool agree = Near(LaneTally.Burden, Agreement * Math.Abs(reference.Burden))
            && Near(LaneTally.Cost, Agreement * money) && Near(LaneTally.Spend, Agreement * money);
        for (int c = 0; c < reference.Limits.Count; c++)
        {
            LimitStatus limit = reference.Limits[c];
            double breach = row[tally.Constraints + c] / limit.Scale;
            agree &= breach <= LimitStatus.Tolerance == limit.IsKept
                && Math.Abs(breach - limit.Breach) <= ConstraintAgreement * Math.Max(1, 100 * Math.Abs(limit.Breach));
        }

        return agree;

        bool Near(int at, double allowed) => Math.Abs(row[at] - expected[at]) <= allowed;
    }
}

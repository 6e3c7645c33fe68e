using System.Numerics;
using DrugControl.Dynamics;

namespace DrugControl.Uncertainty;

/// <summary>One place's policy, cut into legs, with the step that lanes take along it.</summary>
internal sealed class PlaceRoute
{
    /// <summary>A multiple of every vector width.</summary>
    public const int PilotDraws = 16;

    // Beyond this many steps the adaptive simulator is the quicker.
    private const int MostSteps = 1 << 15;
    private const double Agreement = 5e-7;

    // The worst moment of a constraint is interpolated, and so is less sharp than an integral.
    private const double ConstraintAgreement = 1e-4;

    private readonly LaneTally tally;

    /// <summary>Chooses the longest step that most of the first draws find accurate, and that the adaptive simulator confirms.</summary>
    public PlaceRoute(ScenarioSystem system, LaneTally tally, int place, Policy policy, DrawSet pilot, PlaceDraws runner)
    {
        (this.tally, Place, Policy, Own) = (tally, place, policy, OwnValues.Of(system, place));
        Legs = LaneRoute.Of(system.Scenario, policy);
        if (FirstAnswer(pilot, runner) is not var (draw, reference))
            return;

        double[] expected = [.. runner.Row];
        double longestLeg = Legs.Max(leg => leg.To - leg.From);
        int count = Math.Min(pilot.Count, PilotDraws), mostAccurate = 0;
        for (int parts = 1; mostAccurate < 0.85 * count && Steps(longestLeg / parts) <= Legs.Length + MostSteps; parts += (parts + 2) / 3)
        {
            int accurate = CountAccurate(pilot, count, runner, longestLeg / parts);
            runner.Load(pilot, draw, place, Own);
            runner.RunLanes(Legs, policy, longestLeg / parts, 1);
            runner.Read(0);
            if (accurate > mostAccurate && Agree(runner.Row, expected, reference))
                (mostAccurate, Step, StepCount) = (accurate, longestLeg / parts, Steps(longestLeg / parts));
        }
    }

    public int Place { get; }

    public Policy Policy { get; }

    public OwnValues Own { get; }

    public Leg[] Legs { get; }

    public double Step { get; }

    /// <summary>Over the whole run; 0 if no fixed step serves.</summary>
    public int StepCount { get; }

    /// <summary>Whether lanes are worth trying with each step cut into this many.</summary>
    public bool Allows(int split) => StepCount > 0 && split <= 32 && (split == 1 || StepCount * split <= MostSteps);

    private int Steps(double step) => Legs.Sum(leg => LaneSimulation.StepsOver(leg, step));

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
    private int CountAccurate(DrawSet pilot, int count, PlaceDraws runner, double step)
    {
        int accurate = 0;
        for (int first = 0; first < count; first += PlaceDraws.Width)
        {
            runner.Load(pilot, first, Place, Own);
            Vector<long> lanes = runner.RunLanes(Legs, Policy, step, 1);
            for (int lane = 0; lane < Math.Min(PlaceDraws.Width, count - first); lane++)
                accurate += lanes[lane] != 0 || !runner.CanStart(lane) ? 1 : 0;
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

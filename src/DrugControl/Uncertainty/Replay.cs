using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Numerics;

namespace DrugControl.Uncertainty;

/// <summary>
/// Replays a run's controls, unchanged, under other parameter values. A draw for which the fixed step is too long is run
/// again with shorter ones, and at last by the adaptive simulator, so its result depends on no other draw but the pilot's.
/// </summary>
internal sealed class Replay
{
    /// <summary>Draws in one share of work: a multiple of every vector width.</summary>
    public const int Batch = 256;

    private readonly LaneKernels kernels;
    private readonly LaneTally tally;
    private readonly Run run;
    private readonly PlaceRoute[] routes;
    private readonly CancellationToken cancellation;

    /// <summary>The first draws of <paramref name="pilot"/> set the step.</summary>
    public Replay(DrawSet pilot, Run run, CancellationToken cancellation = default)
    {
        (this.run, this.cancellation) = (run, cancellation);
        kernels = LaneKernels.Of(ScenarioSystem.Of(pilot.Scenario));
        tally = new LaneTally(kernels);
        var runner = new PlaceDraws(kernels, tally, withCourses: false, cancellation);
        routes = new PlaceRoute[run.Policies.Count];
        for (int place = 0; place < routes.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            routes[place] = new PlaceRoute(kernels.System, tally, place, run.Policies[place], pilot, runner);
        }
    }

    /// <summary>The fixed steps of one draw, over all places.</summary>
    public int StepCount => (int)routes.Sum(route => route.Path?.StepCount ?? 0);

    /// <summary>Replays a run of the draws' scenario in every draw, on all cores.</summary>
    public static DrawOutcomes Over(DrawSet draws, Run run, CancellationToken cancellation = default)
    {
        var replay = new Replay(draws, run, cancellation);
        DrawOutcomes outcomes = replay.Blank(draws, withCourses: false);
        Cores.For((draws.Count + Batch - 1) / Batch, b => replay.Fill(outcomes, draws, b * Batch, Batch, withCourses: false), cancellation);
        return outcomes;
    }

    /// <summary>On the calling thread. The courses are those of <see cref="LaneKernels.Indicators"/> at the marks.</summary>
    public DrawOutcomes Evaluate(DrawSet draws, bool withCourses = false)
    {
        DrawOutcomes outcomes = Blank(draws, withCourses);
        Fill(outcomes, draws, 0, draws.Count, withCourses);
        return outcomes;
    }

    private DrawOutcomes Blank(DrawSet draws, bool withCourses) =>
        new(kernels.System.Scenario.Objective, run.Limits, draws.Count, withCourses ? tally.CourseLength : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(DrawOutcomes outcomes, DrawSet draws, int from, int count, bool withCourses)
    {
        var runner = new PlaceDraws(kernels, tally, withCourses, cancellation);
        var paths = new LanePath?[PlaceDraws.Width];
        foreach (PlaceRoute route in routes)
        {
            for (int first = from; first < Math.Min(from + count, draws.Count); first += PlaceDraws.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                runner.Load(draws, first, route.Place, route.Own);
                RunGroup(outcomes, first, runner, route, paths);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunGroup(DrawOutcomes outcomes, int first, PlaceDraws runner, PlaceRoute route, LanePath?[] paths)
    {
        Span<bool> pending = stackalloc bool[Math.Min(PlaceDraws.Width, outcomes.Count - first)];
        for (int lane = 0; lane < pending.Length; lane++)
        {
            if (!runner.CanStart(lane))
                outcomes.Row(first + lane).Fill(double.NaN);
            pending[lane] = !outcomes.Failed(first + lane);
        }

        // Lanes that share a path run together, and each of the others runs alone.
        for (int lane = 0; lane < pending.Length; lane++)
            paths[lane] = pending[lane] ? route.PathOf(runner, lane) : null;
        for (int leader = 0; leader < pending.Length; leader++)
        {
            LanePath? path = paths[leader];
            for (int split = 1; path is not null && route.Allows(path, split) && paths.Contains(path); split *= split == 1 ? 2 : 4)
            {
                Vector<long> accurate = runner.RunLanes(path, route.Policy, split);
                for (int lane = leader; lane < pending.Length; lane++)
                {
                    if (paths[lane] != path || accurate[lane] == 0)
                        continue;
                    runner.Read(lane);
                    Add(runner.Row, route.Place, outcomes.Row(first + lane));
                    (pending[lane], paths[lane]) = (false, null);
                }
            }

            for (int lane = leader; lane < pending.Length; lane++)
                paths[lane] = paths[lane] == path ? null : paths[lane];
        }

        for (int lane = 0; lane < pending.Length; lane++)
        {
            if (pending[lane] && runner.RunAdaptive(route.Policy, lane) is not null)
                Add(runner.Row, route.Place, outcomes.Row(first + lane));
            else if (pending[lane])
                outcomes.Row(first + lane).Fill(double.NaN);
        }
    }

    /// <summary>Everything is summed over places but the constraints, which hold in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<double> part, int place, Span<double> whole)
    {
        int constraints = tally.Courses - tally.Constraints, shift = (routes.Length - 1) * constraints;
        for (int i = 0; i < tally.Constraints; i++)
            whole[i] += part[i];
        part[tally.Constraints..tally.Courses].CopyTo(whole[(tally.Constraints + (place * constraints))..]);
        for (int i = tally.Courses; i < part.Length; i++)
            whole[i + shift] += part[i];
    }
}

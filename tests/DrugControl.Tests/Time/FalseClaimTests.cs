using System.Collections.Concurrent;
using DrugControl.Control;
using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Planning;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Time;

/// <summary>Random windows, pulses and cycles against complete enumeration. DRUGCONTROL_FUZZ=N tries N times as many.</summary>
public class FalseClaimTests(ITestOutputHelper output)
{
    // The plain integrator reads peaks at its steps only, so a limit that is this close may be judged either way.
    private const double Doubt = 1e-4;

    private static readonly int Count = 16 * RandomModels.Scale;

    [Fact]
    public void No_status_of_proven_infeasible_or_converged_is_false()
    {
        var statuses = new ConcurrentBag<string>();
        var faults = new ConcurrentBag<string>();
        Parallel.For(0, Count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var problem = new TimeProblem(seed);
            Scenario scenario = ScenarioFile.Parse(problem.Yaml);
            foreach (Func<TimeProblem, Scenario, string> check in new[] { CheckPlan, CheckOptimum, CheckDraws })
            {
                if (Record.Exception(() => statuses.Add(check(problem, scenario))) is { } fault)
                    faults.Add($"Seed {seed}, {check.Method.Name}: {fault.Message}");
            }
        });

        output.WriteLine(string.Join('\n', statuses.CountBy(status => status).Select(entry => $"{entry.Key}: {entry.Value}").Order()));
        Assert.True(faults.IsEmpty, string.Join('\n', faults.Order()));

        // Never claiming anything would pass the checks above.
        Assert.InRange(statuses.Count(status => status.StartsWith("plan proven", StringComparison.Ordinal)), 0.9 * Count, Count);
        Assert.InRange(statuses.Count(status => status == "optimize not converged"), 0, 0.1 * Count);
    }

    /// <summary>The least objective among the schedules that clearly keep the limits.</summary>
    private static double? Best(TimeProblem problem) =>
        problem.Schedules.Where(
            s => problem.Breach(s.AtHorizon) < -Doubt || (s.AtHorizon.Spend == 0 && problem.Breach(s.AtHorizon with { Spend = -1 }) < -Doubt))
            .Min(s => (double?)s.Objective);

    private static void CheckRun(TimeProblem problem, Run run)
    {
        (Tally tally, double objective) = problem.Replay(run.Time, [.. run.Controls.Values]);
        Near.Equal(objective, run.Objective, 1e-6);
        Assert.InRange(problem.Breach(tally), double.NegativeInfinity, 2e-6);
    }

    private static string CheckPlan(TimeProblem problem, Scenario scenario)
    {
        try
        {
            Plan plan = Planner.Plan(scenario, new PlanOptions { Effort = 0.3 });
            CheckRun(problem, plan.Run);
            if (plan.Status != PlanStatus.Proven)
                return "plan not proven";
            Assert.False(
                Best(problem) < plan.Run.Objective * (1 - 1e-6), $"{plan.Run.Objective} is called proven, but {Best(problem)} can be had.");
            return "plan proven best";
        }
        catch (NoAnswerException failure) when (failure.Reason == NoAnswerReason.Infeasible)
        {
            Assert.True(Best(problem) is null, failure.Message);
            return failure.Message.Contains("not proven", StringComparison.Ordinal) ? "plan not found" : "plan proven infeasible";
        }
    }

    private static string CheckOptimum(TimeProblem problem, Scenario scenario)
    {
        try
        {
            Optimum optimum = Optimizer.Optimize(scenario);
            CheckRun(problem, optimum.Run);
            Assert.False(
                Best(problem) < optimum.Run.Objective * (1 - 2e-5), $"{optimum.Run.Objective} is worse than a schedule's {Best(problem)}.");
            return "optimize converged";
        }
        catch (NoAnswerException failure) when (failure.Reason != NoAnswerReason.Diverged)
        {
            Assert.True(failure.Reason == NoAnswerReason.NotConverged || Best(problem) is null, failure.Message);
            return failure.Reason == NoAnswerReason.Infeasible ? "optimize infeasible" : "optimize not converged";
        }
    }

    /// <summary>Each draw moves the shapes, so steps that suit one draw miss them in the next.</summary>
    private static string CheckDraws(TimeProblem problem, Scenario scenario)
    {
        double[][] levels = problem.Schedules[problem.Schedules.Count * 5 / 7].Levels;
        Run run = Simulator.Simulate(
            scenario, Policy.OfSchedule(scenario, [.. levels[0].Select((_, j) => levels.Select(period => period[j]).ToArray())]));
        var draws = new DrawSet(scenario, 6, (positions, draw) => positions[draw % 3] += draw / 2 * 0.0123 * problem.Horizon);
        DrawOutcomes outcomes = Replay.Over(draws, run);
        for (int draw = 0; draw < draws.Count; draw++)
        {
            problem.Positions = draws[draw].ToArray();
            Near.Equal(problem.Replay(run.Time, [.. run.Controls.Values]).Objective, outcomes.Objective(draw), 1e-5);
        }

        return "draws agree";
    }
}

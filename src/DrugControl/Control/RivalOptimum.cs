using DrugControl.Control.Solvers;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Control;

/// <summary>A worse local optimum. <see cref="Meaning"/> sets what it does beside what the best controls do.</summary>
internal sealed record RivalOptimum(Run Run, string Meaning)
{
    // Objectives count as different optima when this many tolerances apart.
    private const double Distinct = 5;

    // Use is all but wiped out if it falls below this share of its peak, and held if it changes by less than the second.
    private const double WipedOut = 0.01, Steady = 0.1;

    // Spending is early, or late, if this share of it falls in that half of the horizon.
    private const double Lopsided = 0.7;

    /// <summary>One for each objective that differs from the one before. <paramref name="solutions"/> come best first.</summary>
    public static List<RivalOptimum> Among(IReadOnlyList<Solution> solutions, double tolerance)
    {
        List<RivalOptimum> rivals = [];
        Solution last = solutions[0];
        foreach (Solution solution in solutions)
        {
            if (solution.Run.Objective - last.Run.Objective <= Distinct * tolerance * last.Reference)
                continue;
            rivals.Add(new RivalOptimum(solution.Run, Contrast(solution.Nlp.Problem.Scenario, solutions[0].Run, solution.Run)));
            last = solution;
        }

        return rivals;
    }

    private static string Contrast(Scenario scenario, Run best, Run rival)
    {
        (string name, Func<Run, IReadOnlyList<double>> series) = Measure(scenario, best, rival);
        double loss = rival.Objective - best.Objective;
        string worse = best.Objective > 0 ? $"{Numbers.Percent(loss / best.Objective)} worse" : $"worse by {Numbers.Rounded(loss)}";
        string finding = (IsWipedOut(series(best)), IsWipedOut(series(rival))) switch
        {
            (true, false) => "Eradicating does better than accommodating. ",
            (false, true) => "Accommodating does better than eradicating. ",
            _ => "",
        };
        return $"{finding}The best policy {Course(best)}. A rival {Course(rival)}, and is {worse}.";

        string Course(Run run) => $"{Spending(scenario, run)} and {Effect(name, series(run), run.Time)}";
    }

    /// <summary>Prevalence, or else the compartment that differs most between the runs, among those that the burden counts.</summary>
    private static (string Name, Func<Run, IReadOnlyList<double>> Series) Measure(Scenario scenario, Run best, Run rival)
    {
        if (best.Indicators.ContainsKey(Indicator.Prevalence))
            return (Indicator.Prevalence, run => run.Indicators[Indicator.Prevalence]);
        ScenarioSystem system = ScenarioSystem.Of(scenario);
        IReadOnlyList<string> counted = (system.Integrands.Burden.Formula + system.FinalBurden).Symbols();
        string name = scenario.Model.StateNames.MaxBy(state => (counted.Contains(state), Difference(state)))!;
        return (name, run => run.States[name]);

        double Difference(string state)
        {
            double a = Mean(best.States[state], best.Time), b = Mean(rival.States[state], rival.Time);
            return a == b ? 0 : Math.Abs(a - b) / (Math.Abs(a) + Math.Abs(b));
        }
    }

    private static string Spending(Scenario scenario, Run run)
    {
        if (!(run.Spend > 0))
            return "spends nothing";
        int half = scenario.Periods / 2;
        string timing = run.SpendByPeriod.Take(half).Sum() > Lopsided * run.Spend ? ", mostly early,"
            : run.SpendByPeriod.TakeLast(half).Sum() > Lopsided * run.Spend ? ", mostly late," : "";
        return $"spends {Numbers.Money(Numbers.Round(run.Spend, 3), scenario.Currency, 3)}{timing}";
    }

    private static string Effect(string name, IReadOnlyList<double> series, IReadOnlyList<double> time)
    {
        (double first, double last) = (series[0], series[^1]);
        string mean = $"(mean {Numbers.Rounded(Mean(series, time))})", span = $"from {Numbers.Rounded(first)} to {Numbers.Rounded(last)}";
        return IsWipedOut(series) ? $"all but wipes out {name}, from {Numbers.Rounded(first)}"
            : Math.Abs(last - first) <= Steady * Math.Abs(first) ? $"leaves {name} near {Numbers.Rounded(last)} {mean}"
            : last < first ? $"lowers {name} {span} {mean}" : $"lets {name} rise {span} {mean}";
    }

    private static bool IsWipedOut(IReadOnlyList<double> series) =>
        series.Min() > -WipedOut * series.Max() && series[^1] < WipedOut * series.Max();

    private static double Mean(IReadOnlyList<double> series, IReadOnlyList<double> time) =>
        Enumerable.Range(1, time.Count - 1).Sum(k => (series[k - 1] + series[k]) / 2 * (time[k] - time[k - 1])) / (time[^1] - time[0]);
}

using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>Adds regions' runs, which share their times, into one.</summary>
internal static class RunSum
{
    public static Run Of(Scenario scenario, IReadOnlyList<Run> runs)
    {
        Dictionary<string, IReadOnlyList<double>> indicators = SumByName(runs, run => run.Indicators);
        return new Run
        {
            Time = runs[0].Time,
            States = SumByName(runs, run => run.States),
            Indicators = indicators,
            Burden = runs.Sum(run => run.Burden),
            Cost = runs.Sum(run => run.Cost),
            Objective = runs.Sum(run => run.Objective),
            UndiscountedBurden = runs.Sum(run => run.UndiscountedBurden),
            UndiscountedCost = runs.Sum(run => run.UndiscountedCost),
            SpendByPeriod = Sum(runs, run => run.SpendByPeriod),
            SpendByControl = SumByName(runs, run => run.SpendByControl),
            Grants = SumByName(runs, run => run.Grants),
            UnusedGrants = SumByName(runs, run => run.UnusedGrants),
            OtherCashByPeriod = Sum(runs, run => run.OtherCashByPeriod),
            ReachByControl = SumByName(runs, run => run.ReachByControl),
            PeakPrevalence = indicators.GetValueOrDefault(Indicator.Prevalence)?.Max(),
            NewUsers = runs[0].NewUsers is null ? null : runs.Sum(run => run.NewUsers),
            Deaths = runs[0].Deaths is null ? null : runs.Sum(run => run.Deaths),
            Limits = [.. runs.SelectMany(run => run.Limits)],
            Policies = [.. runs.SelectMany(run => run.Policies)],
            Regions = scenario.Regions.Zip(runs).ToDictionary(pair => pair.First.Name, pair => pair.Second),
        };
    }

    public static void AddTo(double[] total, IReadOnlyList<double> part)
    {
        for (int i = 0; i < total.Length; i++)
            total[i] += part[i];
    }

    private static double[] Sum(IReadOnlyList<Run> runs, Func<Run, IReadOnlyList<double>> series)
    {
        var total = new double[series(runs[0]).Count];
        foreach (Run run in runs)
            AddTo(total, series(run));
        return total;
    }

    private static Dictionary<string, IReadOnlyList<double>> SumByName(
        IReadOnlyList<Run> runs, Func<Run, IReadOnlyDictionary<string, IReadOnlyList<double>>> table) =>
        table(runs[0]).Keys.ToDictionary(name => name, IReadOnlyList<double> (name) => Sum(runs, run => table(run)[name]));
}

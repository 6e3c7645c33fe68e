using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;

namespace DrugControl.Benchmarks;

/// <summary>
/// The opioids model's deaths with no new funding, for every state from every year since 2010, given only the deaths up to that year.
/// The intervals are those that a brief draws.
/// </summary>
internal sealed class BacktestBenchmark : IBenchmark
{
    private const int FirstOrigin = 2010, Years = 5, Draws = 1000;

    public string Name => "backtest";

    public void Run()
    {
        if (UsData.IsMissing())
            return;
        List<(int Ahead, double Error, double NaiveError, bool IsCovered)> trials = [];
        foreach (var state in UsData.Read("state_deaths.csv").Where(
            row => row["state"] != "US" && row["opioid_deaths"] != "").GroupBy(row => row["state"]))
        {
            var deaths = state.ToDictionary(row => (int)UsData.Number(row["year"]), row => UsData.Number(row["opioid_deaths"]));
            foreach ((var row, int origin) in state.Zip(deaths.Keys)
                .Where(one => one.Second >= FirstOrigin && deaths.ContainsKey(one.Second + 1)))
            {
                string known = string.Join(
                    ", ", deaths.Where(year => year.Key <= origin).Select(year => FormattableString.Invariant($"{year.Key}: {year.Value}")));
                Scenario scenario = UsData.Scenario(
                    $"population: {row["population"]}, deaths: {{{known}}}, deaths_from: opioids",
                    origin + 1, Years, $"follow_up: 0\n{UsData.Only()}");
                Comparison comparison = StrategyComparer.Compare(scenario);
                UncertaintyReport draws = UncertaintyAnalysis.Run(comparison, Draws);
                PercentileBand band = draws.Strategies[0].Bands[Indicator.Deaths];
                Dynamics.Run run = comparison.Strategies[0].Run!;
                foreach (int ahead in Enumerable.Range(1, Years).Where(ahead => deaths.ContainsKey(origin + ahead)))
                {
                    (double seen, double middle) = (deaths[origin + ahead], ahead - 0.5);
                    double forecast = At(run.Time, run.Indicators[Indicator.Deaths], middle);
                    bool isCovered = At(draws.BandTimes, band.Low, middle) <= seen && seen <= At(draws.BandTimes, band.High, middle);
                    trials.Add((ahead, Math.Abs((forecast / seen) - 1), Math.Abs((deaths[origin] / seen) - 1), isCovered));
                }
            }
        }

        Console.WriteLine(
            "| Years ahead | Forecasts | Mean error | The last year carried forward | Within the 95% interval |\n|--:|--:|--:|--:|--:|");
        foreach (var same in trials.GroupBy(trial => trial.Ahead))
        {
            double covered = same.Average(trial => trial.IsCovered ? 1 : 0);
            (double error, double naive) = (same.Average(trial => trial.Error), same.Average(trial => trial.NaiveError));
            Console.WriteLine(FormattableString.Invariant($"| {same.Key} | {same.Count()} | {error:0.0%} | {naive:0.0%} | {covered:0.0%} |"));
        }
    }

    private static double At(IReadOnlyList<double> times, IReadOnlyList<double> values, double time)
    {
        int after = times.Index().First(entry => entry.Item > time).Index;
        return double.Lerp(values[after - 1], values[after], (time - times[after - 1]) / (times[after] - times[after - 1]));
    }
}

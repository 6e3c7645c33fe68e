using DrugControl.Economics;
using DrugControl.Input;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Uncertainty;
using DrugControl.Tests.Support;
using DrugControl.Uncertainty;

namespace DrugControl.Tests.Uncertainty;

public class UncertaintyChartTests
{
    [Fact]
    public void Every_chart_is_legible_with_sixteen_long_names()
    {
        IEnumerable<string> strategies = Enumerable.Range(1, 16).Select(i => FormattableString.Invariant(
            $"  Outreach and treatment in the community at intensity {i}: {{treat: {i / 16.0}}}\n"));
        string text = """
            format: 1
            model:
              compartments: {U: 1000}
              parameters:
                quit: {value: 0.1, range: [0.05, 0.4], label: Yearly rate at which people stop without any treatment at all}
                price: {value: 900, range: [300, 1500]}
              controls: {treat: {}}
              define: {prevalence: U, deaths: 0.01 * U}
              flows:
                stop: U -> ; (quit + treat) * U
            horizon: 2
            follow_up: 1
            controls: {treat: {cost: price * treat^2}}
            objective: {burden: U}
            strategies:

            """;
        Comparison comparison = StrategyComparer.Compare(ScenarioFile.Parse(text + string.Concat(strategies)));
        Chart[] charts = [.. UncertaintyCharts.All(UncertaintyAnalysis.Run(comparison, 100, seed: 1))];

        Assert.Equal(["cost-effect-cloud", "acceptability", "value-of-information", "tornado", "bands"], charts.Select(chart => chart.Name));
        Assert.All(charts, chart => ChartAssert.IsLegible(chart));
    }
}

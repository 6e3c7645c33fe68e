using DrugControl.Economics;
using DrugControl.Numerics;
using DrugControl.Reports.Charts;
using DrugControl.Reports.Charts.Uncertainty;
using DrugControl.Reports.Json;
using DrugControl.Uncertainty;

namespace DrugControl.Reports.Output;

/// <summary>The tables and charts that <c>compare --out</c> writes.</summary>
internal static class ComparisonFiles
{
    public static void Add(OutputFolder folder, Comparison comparison, UncertaintyReport? report, CancellationToken cancellation)
    {
        folder.Add("comparison.json", JsonValues.ToBytes(ComparisonJson.Of(comparison, report)));
        folder.Add("strategies.csv", ResultTables.Strategies(comparison).ToBytes());
        if (report is not null)
            folder.Add("intervals.csv", ResultTables.Intervals(report).ToBytes());
        Chart[] charts = [PlaneChart.Of(comparison), .. report is null ? [] : UncertaintyCharts.All(report)];
        Cores.For(charts.Length, i => folder.Add(charts[i]), cancellation);
    }
}

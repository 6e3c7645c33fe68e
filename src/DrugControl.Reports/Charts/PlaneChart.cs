using DrugControl.Economics;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts;

/// <summary>The cost-effectiveness plane of a comparison, from a scenario or a table.</summary>
internal static class PlaneChart
{
    // Past this many points, only those on the frontier are named.
    private const int MostNames = 40;

    public static XyChart Of(Comparison comparison)
    {
        IReadOnlyDictionary<string, Swatch> swatches = SwatchesOf(comparison);
        ComparedStrategy[] solved = [.. comparison.Strategies.Where(strategy => strategy.Status != StrategyStatus.NoAnswer)];

        // The first ratio may be against a strategy that only a floor on spending bars.
        IReadOnlyList<ComparedStrategy> frontier =
            [.. solved.Where(s => comparison.Frontier is [var first, ..] && s.Name == first.IcerAgainst), .. comparison.Frontier];
        var line = new Line(
            "Efficient options", new Swatch(Palette.Navy), [.. frontier.Select(s => s.Effect)], [.. frontier.Select(s => s.ExtraCost)]);
        IEnumerable<Mark> points = solved.Select(s => solved.Length <= MostNames || s.Status == StrategyStatus.Frontier
            ? new Points(Label(s), swatches[s.Name], [s.Effect], [s.ExtraCost]) { IsNamedInPlace = true, Size = Size(s) }
            : new Points("", Palette.Baseline, [s.Effect], [s.ExtraCost]) { Size = 4 });
        Scenario? scenario = comparison.Scenario;
        return new XyChart(
            "cost-effectiveness",
            "What each option costs and what it achieves",
            $"Scatter chart of cost against effect. The most effective option is {solved.MaxBy(strategy => strategy.Effect)!.Name}.",
            new Axis(scenario is null ? "Effect" : $"Effect: the fall in {scenario.Objective.Unit}") { IncludesZero = scenario is not null },
            new Axis(scenario is null ? "Cost" : $"Cost above no intervention{InMoney(comparison)}") { IncludesZero = scenario is not null },
            [.. frontier.Count < 2 ? [] : new[] { line with { Width = 1.2f } }, .. points])
        {
            PlotHeight = 250,
        };

        float Size(ComparedStrategy strategy) => strategy == comparison.Recommended ? 13 : 9;
    }

    public static IReadOnlyDictionary<string, Swatch> SwatchesOf(Comparison comparison) =>
        Swatches.OfStrategies(comparison.Strategies.Select(strategy => strategy.Name), comparison.Scenario);

    /// <summary>The currency in brackets, to end a label with; empty if there is none.</summary>
    public static string InMoney(Comparison comparison) =>
        comparison.Scenario is { Currency: { Length: > 0 } currency } ? $" ({currency})" : "";

    private static string Label(ComparedStrategy strategy) =>
        strategy.Label + (strategy.Status.IsRanked() ? "" : strategy.Status == StrategyStatus.Ideal ? " (ideal)" : " (outside limits)");
}

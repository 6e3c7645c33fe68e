using DrugControl.Economics;
using DrugControl.Modeling;
using DrugControl.Uncertainty;
using SkiaSharp;
using static DrugControl.Reports.Charts.PlaneChart;

namespace DrugControl.Reports.Charts.Uncertainty;

/// <summary>The charts of an uncertainty report. Each is null where the report has nothing for it.</summary>
internal static class UncertaintyCharts
{
    private const int MostBars = 12;
    private const int MostCloudPoints = 2400;

    // A curve that never reaches this chance would only crowd the axis and the legend.
    private const double LeastChanceShown = 0.005;

    private static readonly SKColor Highlight = new(0xFFF7EFA6);

    public static IEnumerable<Chart> All(UncertaintyReport report) =>
        new[] { Cloud(report), Acceptability(report), Evpi(report), Tornado(report), Bands(report) }.OfType<Chart>();

    /// <summary>Past <paramref name="mostCurves"/>, those that rise highest are drawn.</summary>
    public static Chart? Acceptability(UncertaintyReport report, int mostCurves = int.MaxValue)
    {
        IReadOnlyList<AcceptabilityPoint> curve = report.Acceptability;
        if (report.Contenders.Count < 2)
            return null;

        IReadOnlyDictionary<string, Swatch> swatches = SwatchesOf(report.Comparison);
        double[] values = [.. curve.Select(point => point.Value)];
        IEnumerable<Mark> lines = report.Contenders.Index()
            .Where(c => curve.Any(point => point.Chances[c.Index] >= LeastChanceShown || point.Best == c.Index))
            .OrderByDescending(c => curve.Max(point => point.Chances[c.Index])).Take(mostCurves).OrderBy(c => c.Index)
            .Select(c => new Line(LabelOf(report, c.Item), swatches[c.Item], values, [.. curve.Select(point => point.Chances[c.Index])]));
        var frontier = new Line("Best on average", new Swatch(Highlight), values, [.. curve.Select(p => p.Chances[p.Best])]) { Width = 8 };
        return new XyChart(
            "acceptability",
            "The chance that each is the best of the options compared, by the value put on its effect",
            $"Line chart. At a value of 0 the best on average is {Leader(curve[0])}. "
                + $"At {Numbers.Rounded(values[^1])} it is {Leader(curve[^1])}.",
            ValueAxis(report),
            new Axis("Chance of the highest net benefit", AxisKind.Percent) { Min = 0, Max = 1.02 },
            [.. ValueRule(report), frontier, .. lines]);

        string Leader(AcceptabilityPoint point) =>
            $"{LabelOf(report, report.Contenders[point.Best])}, best in {Numbers.Percent(point.Chances[point.Best])} of draws";
    }

    public static Chart? Evpi(UncertaintyReport report)
    {
        IReadOnlyList<AcceptabilityPoint> curve = report.Acceptability;
        if (report.Contenders.Count < 2)
            return null;

        AcceptabilityPoint peak = curve.MaxBy(point => point.Evpi)!;
        return new XyChart(
            "value-of-information",
            "The most that removing all uncertainty would be worth",
            $"Line chart. The expected value of perfect information is highest, {Numbers.Rounded(peak.Evpi)}, "
                + $"at a value of {Numbers.Rounded(peak.Value)}.",
            ValueAxis(report),
            new Axis($"Expected value of perfect information{InMoney(report.Comparison)}"),
            [.. ValueRule(report), new Line("", new Swatch(Palette.Navy), [.. curve.Select(p => p.Value)], [.. curve.Select(p => p.Evpi)])]);
    }

    public static Chart Cloud(UncertaintyReport report)
    {
        IReadOnlyDictionary<string, Swatch> swatches = SwatchesOf(report.Comparison);
        int each = Math.Max(20, MostCloudPoints / report.Strategies.Count);
        IEnumerable<Mark> clouds =
            from spread in report.Strategies
            where spread.CopyOf is null && spread.Strategy != report.Comparison.Baseline
            let shown = spread.Cloud.Take(each).ToArray()
            select new Points(
                "", swatches[spread.Name], [.. shown.Select(p => p.Effect)], [.. shown.Select(p => p.ExtraCost)])
            { Size = 3, Opacity = 70 };
        IEnumerable<Mark> means = report.Strategies.Where(s => s.CopyOf is null)
            .Select(s => new Points(s.Strategy.Label, swatches[s.Name], [s.Effect.Mean], [s.ExtraCost.Mean]) { Size = 10 });
        StrategyOutcomes most = report.Strategies.MaxBy(spread => spread.Effect.Mean)!;
        return PlaneChart.Of(report.Comparison) with
        {
            Name = "cost-effect-cloud",
            Title = "Cost against effect in each draw, with the means",
            AltText = $"Scatter chart. The most effective option is {most.Name}, with an effect between "
                + $"{Numbers.Rounded(most.Effect.Low)} and {Numbers.Rounded(most.Effect.High)} in 95% of draws.",
            Marks = [.. clouds, .. means],
            PlotHeight = 300,
        };
    }

    public static Chart? Tornado(UncertaintyReport report)
    {
        if (report.Tornado is not { } tornado)
            return null;

        // An input that changes the recommendation is shown however short its bar.
        TornadoBar[] bars =
            [.. tornado.Bars.Where((bar, i) => bar.ChangesRecommendation || (i < MostBars && bar.GainAtLow != bar.GainAtHigh))];
        if (bars.Length == 0)
            return null;

        Objective objective = report.Comparison.Scenario!.Objective;
        string gain = objective.Minimize switch
        {
            Goal.Net => $"Net benefit{InMoney(report.Comparison)}",
            Goal.Burden => $"Fall in {objective.Unit}",
            _ => $"Money saved{InMoney(report.Comparison)}",
        };
        return new BarChart(
            "tornado",
            "The inputs that matter most, each moved across its 95% interval",
            $"Bar chart. The result moves most with: {bars[0].Parameter.Label}. "
                + $"Inputs that can change the recommendation alone: {Numbers.Text(bars.Count(bar => bar.ChangesRecommendation))}.",
            new Axis($"{gain}: {LabelOf(report, tornado.Strategy)} against {LabelOf(report, tornado.Against)}") { IncludesZero = false },
            [.. bars.Select(bar => Row(bar, tornado.Gain))])
        {
            Base = tornado.Gain,
        };
    }

    /// <summary>No intervention beside the recommended strategy, or beside the most effective where none is recommended.</summary>
    public static Chart? Bands(UncertaintyReport report)
    {
        if (report.Comparison.Scenario is not { } scenario || report.Strategies[0].Bands.Count == 0)
            return null;

        IReadOnlyDictionary<string, Swatch> swatches = SwatchesOf(report.Comparison);
        ComparedStrategy chosen = report.Comparison.Recommended ?? report.Strategies.MaxBy(spread => spread.Effect.Mean)!.Strategy;
        StrategyOutcomes[] shown = [.. report.Strategies.Where((spread, i) => i == 0 || spread.Name == chosen.Name)];
        double[] times = [.. report.BandTimes.Select(t => Calendar.AxisTime(scenario, t))];
        Mark[] end = scenario.FollowUp > 0
            ? [new Rule("Funding ends", Calendar.AxisTime(scenario, scenario.HorizonTime))]
            : [];
        string alt =
            $"Line charts over time, with the median and the range of 95% of draws, for "
            + $"{string.Join(" and ", shown.Select(s => s.Strategy.Label))}.";
        return new PanelChart(
            "bands", "Over time: the median, and the range that holds 95% of draws", alt, [.. shown[0].Bands.Keys.Select(Panel)]);

        XyChart Panel(string indicator) => new(
            indicator,
            indicator == Indicator.Incidence ? "New use" : char.ToUpperInvariant(indicator[0]) + indicator[1..],
            alt,
            Axis.TimeOf(scenario),
            new Axis(indicator is Indicator.Prevalence or Indicator.Population ? "People" : $"People a {scenario.Model.TimeUnit.Name}"),
            [
                .. shown.Select(s => new Band("", swatches[s.Name], times, s.Bands[indicator].Low, s.Bands[indicator].High)),
                .. shown.Select(s => new Line(s.Strategy.Label, swatches[s.Name], times, s.Bands[indicator].Median)),
                .. end,
            ])
        {
            PlotHeight = 160,
        };
    }

    private static string LabelOf(UncertaintyReport report, string name) => report.Of(name)!.Strategy.Label;

    private static BarRow Row(TornadoBar bar, double gain)
    {
        Bar low = new(gain, bar.GainAtLow, new Swatch(Palette.Baseline.Colour), "Input low");
        Bar high = new(gain, bar.GainAtHigh, new Swatch(Palette.Navy), "Input high");

        // Where both ends lie on one side, the shorter bar is drawn last.
        bool lowIsHidden = (low.To - gain) / (high.To - gain) is > 0 and < 1;
        return new BarRow(
            $"{bar.Parameter.Label} ({Numbers.Rounded(bar.Low)}\u00A0to\u00A0{Numbers.Rounded(bar.High)})",
            lowIsHidden ? [high, low] : [low, high],
            bar.ChangesRecommendation ? "changes the choice" : "");
    }

    private static Axis ValueAxis(UncertaintyReport report) =>
        new($"Value of one unit of effect{InMoney(report.Comparison)}") { Max = report.Acceptability[^1].Value };

    private static Mark[] ValueRule(UncertaintyReport report) =>
        report.Comparison.Value is { } value ? [new Rule("The value used", value)] : [];
}

using DrugControl.Analysis;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>Which parameters matter, and how widely an outcome ranges.</summary>
internal static class SensitivityCharts
{
    private const int MostBars = 25;

    // Bins narrower than this share of the values could not be told apart by the axis's labels.
    private const double NarrowestBin = 1e-6;

    public static Chart Elasticities(ModelAnalysis analysis, IReadOnlyDictionary<string, double> elasticities) => new Tabulated(
        new BarChart(
            "elasticities",
            $"What moves {analysis.R0Name}: elasticities",
            "A bar for each parameter's elasticity of R0, largest first.",
            new Axis("Change in R0 (%) for 1% more of the parameter"),
            Rows(analysis.Model, elasticities.Where(entry => entry.Value != 0)
                .Select(entry => (entry.Key, entry.Value, FormattableString.Invariant($"{entry.Value:0.000}"))))),
        new(["parameter", "elasticity"], elasticities.Select(entry => new object?[] { entry.Key, entry.Value })));

    public static Chart Ranks(FrozenModel model, GlobalSensitivity sensitivity) => new Tabulated(
        new BarChart(
            "prcc",
            $"What moves {sensitivity.Outcome.Label}: partial rank correlations over {Numbers.Text(sensitivity.Values.Length)} samples",
            $"A bar for each parameter's partial rank correlation with {sensitivity.Outcome.Label}, largest first.",
            new Axis("PRCC (* marks p < 0.01)") { Min = -1, Max = 1 },
            Rows(model, sensitivity.Varied.Zip(sensitivity.Ranks, (p, rank) =>
                (p.Name, rank.Coefficient, FormattableString.Invariant($"{(rank.PValue < 0.01 ? "* " : "")}{rank.Coefficient:0.00}"))))),
        new(["parameter", "prcc", "p_value"],
            sensitivity.Varied.Zip(sensitivity.Ranks, (p, rank) => new object?[] { p.Name, rank.Coefficient, rank.PValue })));

    /// <summary>Its CSV holds every sample.</summary>
    public static Chart Histogram(GlobalSensitivity sensitivity)
    {
        double[] values = sensitivity.Values;
        int bins = Math.Clamp((int)Math.Sqrt(values.Length), 5, 40);
        double low = values.Min();
        double width = Math.Max((values.Max() - low) / bins, NarrowestBin * Math.Abs(low)) is > 0 and var step ? step : 1;
        var counts = new double[bins];
        foreach (double value in values)
            counts[Math.Min(bins - 1, (int)((value - low) / width))]++;

        double[] edges = [.. Enumerable.Range(0, 2 * bins).Select(k => low + (width * ((k + 1) / 2)))];
        List<Mark> marks =
        [
            new Band("", Palette.At(0), edges, new double[edges.Length], [.. edges.Select((_, k) => counts[k / 2])]) { Opacity = 170 },
            new Line($"Mean, {Numbers.Text(sensitivity.Mean)}", Palette.At(5), [sensitivity.Mean, sensitivity.Mean], [0, counts.Max()]),
        ];
        if (sensitivity.ShareAboveOne is not null)
            marks.Add(new Rule("R0 = 1", 1));

        string label = sensitivity.Outcome.Label, title = $"The spread of {label} over {Numbers.Text(values.Length)} samples";
        string alt = $"A histogram of {label}, from {Numbers.Text(low)} to {Numbers.Text(values.Max())}.";
        return new Tabulated(
            new XyChart("histogram", title, alt, new Axis(label) { IncludesZero = false }, new Axis("Samples"), marks),
            new([.. sensitivity.Varied.Select(p => p.Name), sensitivity.Outcome.Name],
                values.Select((value, i) => (object?[])[.. sensitivity.Inputs.Select(column => column[i]), value])));
    }

    private static BarRow[] Rows(FrozenModel model, IEnumerable<(string Name, double Value, string Note)> entries) =>
    [
        .. from entry in entries.Where(e => double.IsFinite(e.Value)).OrderByDescending(e => Math.Abs(e.Value)).Take(MostBars)
           let bar = new Bar(0, entry.Value, Palette.At(entry.Value > 0 ? 5 : 0))
           select new BarRow(Captions.Of(model, entry.Name), [bar], entry.Note.Replace('-', '−')),
    ];
}

using System.Text;
using DrugControl.Calibration;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Reports.Derivations;

namespace DrugControl.Cli.Summaries;

/// <summary>The readable form of a fit.</summary>
internal static class FitSummary
{
    private const int Columns = 100, MostCorrelations = 8;
    private const double Notable = 0.5;

    public static string Of(Fit fit, IReadOnlyList<string> warnings)
    {
        var text = new StringBuilder(fit.Scenario.Title).Append('\n');
        text.Append(Prose.Wrap(
            $"χ² = {Numbers.Text(fit.ChiSquare)} on {Wording.Count(fit.DegreesOfFreedom, "degree")} of freedom. "
            + $"{Numbers.Text(fit.Search.Agreeing)} of {Wording.Count(fit.Search.Ends.Count, "start")} reached this fit.",
            Columns));
        text.Append('\n').Append(Values(fit)).Append(Correlations(fit)).Append('\n').Append(Series(fit));
        if (fit.HoldOut is { } held)
            text.Append('\n').Append(Forecasts(held));
        if (warnings.Count > 0)
            text.Append("\nTake care\n").AppendJoin("", warnings.Select(warning => "-" + Prose.Wrap(warning, Columns, "  ")[1..]));
        return text.ToString();
    }

    public static string Time(double time) => FormattableString.Invariant($"{time:0.###}");

    private static string Percent(double? share) => share is { } known ? FormattableString.Invariant($"{100 * known:0.0}%") : "none";

    private static TextTable Values(Fit fit)
    {
        var table = new TextTable("Fitted", "Value", "Standard error", "Bounds", "");
        foreach (FittedValue value in fit.Values)
        {
            table.Add(
                fit.Scenario.Model.StateNames.Contains(value.Name) ? $"{value.Name} at the start" : value.Name,
                Numbers.Text(value.Value),
                value.IsIdentified ? Numbers.Text(value.StandardError, 2) : "none",
                $"{Numbers.Text(value.Bounds.Low)} to {Numbers.Text(value.Bounds.High)}",
                !value.IsIdentified ? "not identified" : value.IsOnBound ? "on a bound" : value.IsVague ? "poorly determined" : "");
        }

        return table;
    }

    private static string Correlations(Fit fit)
    {
        int count = fit.Values.Count;
        (string Pair, double Coefficient)[] notable =
        [
            .. from j in Enumerable.Range(0, count)
               from k in Enumerable.Range(j + 1, count - j - 1)
               let coefficient = fit.Covariance.Correlation(j, k)
               where Math.Abs(coefficient) >= Notable
               orderby Math.Abs(coefficient) descending
               select ($"{fit.Values[j].Name} and {fit.Values[k].Name}", coefficient),
        ];
        if (notable.Length == 0)
            return fit.Values.Count(value => value.IsIdentified) > 1 ? $"\nNo correlation is beyond ±{Numbers.Text(Notable)}.\n" : "";

        var table = new TextTable("Strongest correlations", "");
        foreach ((string pair, double coefficient) in notable.Take(MostCorrelations))
            table.Add(pair, FormattableString.Invariant($"{coefficient:+0.000;-0.000}"));
        return "\n" + table;
    }

    private static TextTable Series(Fit fit)
    {
        var table = new TextTable("Series", "Observations", "Mean error", "χ²");
        foreach (FittedSeries series in fit.Series)
            table.Add(series.Label, Numbers.Text(series.Points.Count), Percent(series.MeanError), Numbers.Text(series.ChiSquare, 3));
        return table;
    }

    private static string Forecasts(HoldOut held)
    {
        var table = new TextTable("Series", "Observations", "Model", "Straight line", "Closer");
        foreach ((FittedSeries model, FittedSeries? trend) in held.Forecasts.Where(forecast => forecast.Model.Points.Count > 0))
        {
            string closer = model.MeanError < trend?.MeanError ? "model" : model.MeanError > trend?.MeanError ? "line" : "";
            table.Add(model.Label, Numbers.Text(model.Points.Count), Percent(model.MeanError), Percent(trend?.MeanError), closer);
        }

        return $"Mean error of the forecast from {Time(held.From)} on, which the fit did not see\n{table}";
    }
}

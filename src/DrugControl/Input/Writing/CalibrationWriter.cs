using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Writing;

/// <summary>Writes a calibration, with its observations inline so that it needs no other file, and the record of a fit.</summary>
internal static class CalibrationWriter
{
    public static void Write(YamlText yaml, CalibrationSetup setup)
    {
        var headings = setup.Series.Select(series => series.Column).ToHashSet();
        string time = Unused("time");
        string[] errors = [.. setup.Series.Select(series => Unused("error_" + series.Column))];
        yaml.Add("time", Scalar(time));
        yaml.Section("series", setup.Series.Select((series, i) => (series.Column, (string?)Map(
            ("stock", series.Total.IsZero ? Formula(series.Stock) : NonZero(series.Stock)),
            ("total", series.Over == 1 ? NonZero(series.Total) : Formula(series.Total)),
            ("over", Optional(series.Over, 1)),
            ("error", Scalar(errors[i])),
            ("label", Optional(series.Label, series.Column))))));
        yaml.Section("fit", setup.Fit.Select(fit => (fit.Name, (string?)List([fit.Low, fit.High]))));
        yaml.Add("decimal", "point");
        yaml.Indented("data: |", () =>
        {
            yaml.Line(
                string.Join(',', setup.Series.SelectMany((series, i) => new[] { series.Column, errors[i] }).Prepend(time).Select(Cell)));
            Dictionary<double, Observation>[] byTime = [.. setup.Series.Select(series => series.Observations.ToDictionary(o => o.Time))];
            foreach (double at in byTime.SelectMany(series => series.Keys).Distinct().Order())
            {
                IEnumerable<string> cells = byTime.Select(
                    series => series.TryGetValue(at, out Observation? o) ? $"{Number(o.Value)},{Number(o.Error)}" : ",");
                yaml.Line($"{Number(at)},{string.Join(',', cells)}");
            }
        });

        string Unused(string heading) => headings.Add(heading) ? heading : Unused(heading + "_");
    }

    public static void Write(YamlText yaml, PastFit fit)
    {
        yaml.Add("chi_square", Number(fit.ChiSquare));
        yaml.Add("degrees_of_freedom", Number(fit.DegreesOfFreedom));
        yaml.BlockList("warnings", fit.Warnings.Select(Scalar));
        yaml.Indented("series:   # each point is [time, observed, error, modelled]", () =>
        {
            foreach (FittedSeries series in fit.Series)
            {
                yaml.BlockList(
                    series.Label, series.Points.Select(point => List([point.Time, point.Observed, point.Error, point.Modelled])));
            }

        });
    }

    private static string Cell(string heading) =>
        heading.AsSpan().ContainsAny(',', '"')
            ? $"\"{Wording.Printable(heading).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : Wording.Printable(heading);
}

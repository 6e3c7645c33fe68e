using DrugControl.Input.Sections;
using DrugControl.Modeling;
using static DrugControl.Input.Writing.YamlText;

namespace DrugControl.Input.Writing;

/// <summary>Writes a calibration, with its observations inline so that it needs no other file, and the record of a fit.</summary>
internal static class CalibrationWriter
{
    public static void Write(YamlText yaml, CalibrationSetup setup)
    {
        var headings = setup.Series.Select(series => Wording.Fold(series.Column)).ToHashSet();
        string time = Unused("time"), replicate = Unused("replicate");
        string count = CalibrationReader.CountWords.FirstOrDefault(headings.Add) ?? "count";
        var columns = new List<(string Heading, int Series, Func<Observation, string> Cell)>();
        yaml.Add("time", Scalar(time));
        yaml.Section("series", [.. setup.Series.Select(Describe)]);
        yaml.Section("fit", setup.Fit.Select(fit => (fit.Name, (string?)List([fit.Low, fit.High]))));
        yaml.Add("decimal", "point");
        yaml.Add("marks", setup.Series.Any(series => series.Observations.Any(o => o.Value < 0)) ? "[]" : null);

        ILookup<double, Observation>[] byTime = [.. setup.Series.Select(series => series.Observations.ToLookup(o => o.Time))];
        bool hasReplicates = byTime.Any(series => series.Any(same => same.Count() > 1));
        yaml.Indented("data: |", () =>
        {
            yaml.Line(string.Join(',', [time, .. columns.Select(column => Cell(column.Heading))]) + (hasReplicates ? $",{replicate}" : ""));
            foreach (double at in byTime.SelectMany(series => series.Select(same => same.Key)).Distinct().Order())
            {
                for (int copy = 0; copy < byTime.Max(series => series[at].Count()); copy++)
                {
                    IEnumerable<string> cells = columns.Select(c => byTime[c.Series][at].ElementAtOrDefault(copy) is { } o ? c.Cell(o) : "");
                    yaml.Line($"{Number(at)},{string.Join(',', cells)}{(hasReplicates ? $",{Number(copy + 1)}" : "")}");
                }
            }
        });

        string Unused(string heading) => headings.Add(Wording.Fold(heading)) ? heading : Unused(heading + "2");

        (string, string?) Describe(ObservedSeries series, int s)
        {
            columns.Add((series.Column, s, o => o.Between is var (low, high) ? $"{Number(low)}-{Number(high)}" : Number(o.Value)));
            return (series.Column, Map(
                ("stock", series.Total.IsZero ? Formula(series.Stock) : NonZero(series.Stock)),
                ("total", series.Over == 1 ? NonZero(series.Total) : Formula(series.Total)),
                ("over", series.Observations.Any(o => o.Over is not null)
                    ? Column("over_", o => o.Over ?? series.Over) : Optional(series.Over, 1)),
                ("error", series.IsCount ? count : Column("error_", o => o.Error)),
                ("label", Optional(series.Label, series.Column))));

            string Column(string prefix, Func<Observation, double> value)
            {
                columns.Add((Unused(prefix + series.Column), s, o => Number(value(o))));
                return Scalar(columns[^1].Heading);
            }
        }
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
                yaml.BlockList(series.Label, series.Points.Select(p => p.Between is var (low, high)
                    ? List([p.Time, p.Observed, p.Error, p.Modelled, low, high])
                    : List([p.Time, p.Observed, p.Error, p.Modelled])));
            }
        });
    }

    private static string Cell(string heading) =>
        heading.AsSpan().ContainsAny(',', '"')
            ? $"\"{Wording.Printable(heading).Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : Wording.Printable(heading);
}

using DrugControl.Input.Yaml;
using DrugControl.Modeling;

namespace DrugControl.Input.Sections;

/// <summary>Reads the record of a fit, which <c>calibrate</c> leaves in the scenario that goes on from it.</summary>
internal static class PastFitReader
{
    public static readonly string[] Keys = ["chi_square", "degrees_of_freedom", "warnings", "series"];

    private const string Mend = "Remove 'past_fit', or have 'calibrate --out' write it again.";

    public static PastFit Read(Node section)
    {
        section.WithKeys(Keys);
        return new PastFit(
            section.Required("series", "{Deaths: [[2020, 50, 5, 48]]}").NotEmpty(Mend).AsEntries().ConvertAll(ReadSeries),
            section.Required("chi_square", "20.5").AsNonNegative() ?? 0,
            section.Required("degrees_of_freedom", "26").AsWhole(-InputLimits.YamlNodes, InputLimits.YamlNodes) ?? 0,
            section["warnings"].AsTexts());
    }

    private static FittedSeries ReadSeries(Entry entry)
    {
        var points = new List<FittedPoint>();
        foreach (Node item in entry.Value.NotEmpty(Mend).AsList())
        {
            if (item.Items is not [Node time, Node observed, Node error, Node modelled, ..] || item.Items.Count is not (4 or 6))
            {
                item.Fault("A point of a fit is [time, observed, error, modelled], with low and high for a suppressed count.", Mend);
                continue;
            }

            var point = new FittedPoint(
                time.AsNumber() ?? double.NaN, observed.AsNumber() ?? 0, error.AsPositive() ?? 1, modelled.AsNumber() ?? 0)
            {
                Between = item.Items is [_, _, _, _, Node low, Node high] ? new CountRange(low.AsNumber() ?? 0, high.AsNumber() ?? 0) : null,
            };
            if (points.Count > 0 && point.Time < points[^1].Time)
                time.Fault("The times of a series must not fall.", Mend);
            points.Add(point);
        }

        return new FittedSeries(entry.Name, points);
    }
}

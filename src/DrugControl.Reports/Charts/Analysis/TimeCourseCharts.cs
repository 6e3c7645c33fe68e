using DrugControl.Analysis;
using DrugControl.Modeling;

namespace DrugControl.Reports.Charts.Analysis;

/// <summary>The model over time, with its controls held constant.</summary>
internal static class TimeCourseCharts
{
    private const int MostPanels = 12;

    /// <summary>A panel for each compartment, since their sizes differ widely. The CSV has them all, however many are drawn.</summary>
    public static Chart Compartments(FrozenModel model, TimeCourse course)
    {
        double[] times = Times(model, course);
        IReadOnlyList<string> names = model.Model.StateNames;
        int[] shown = [.. Enumerable.Range(0, model.Size).OrderByDescending(i => course.States.Max(s => Math.Abs(s[i])))
            .Take(MostPanels).Order()];
        XyChart Panel(int i) => new("", Captions.Of(model, names[i]), "", Axis.TimeOf(model.Scenario), new Axis(""),
            [new Line("", Palette.At(0), times, [.. course.States.Select(state => state[i])])])
        {
            PlotHeight = 100,
        };

        string title = (shown.Length < model.Size ? $"The {shown.Length} largest compartments over time"
            : "Each compartment over time") + Ending(course);
        return new Tabulated(
            new PanelChart("time-courses", title, "A line for the size of each compartment over time.", [.. shown.Select(Panel)]),
            new(["time", .. names], times.Select((time, k) => (object?[])[time, .. course.States[k]])));
    }

    public static Chart Varied(FrozenModel model, Sweep sweep, IReadOnlyList<VariedCourse> courses, Measure measure)
    {
        var lines = new List<Mark>();
        foreach ((int step, (double value, Conditions conditions, TimeCourse course)) in courses.Index())
        {
            double[] values = [.. course.States.Select((state, k) => measure.At(state, [.. conditions.Constants[..^1], course.Times[k]]))];
            lines.Add(new Line($"{sweep.Name} = {Numbers.Text(value)}{Ending(course)}", Palette.At(step), Times(model, course), values));
        }

        return new XyChart(
            "varied-parameter",
            $"{measure.Label} over time, for five values of {sweep.Name}",
            $"{measure.Label} over time as {Captions.Of(model, sweep.Name)} goes from {Numbers.Text(sweep.Low)} to "
                + $"{Numbers.Text(sweep.High)}.",
            Axis.TimeOf(model.Scenario),
            new Axis(measure.Label),
            lines);
    }

    private static string Ending(TimeCourse course) => course.IsComplete ? "" : " (as far as it can be followed)";

    private static double[] Times(FrozenModel model, TimeCourse course) =>
        [.. course.Times.Select(t => Calendar.AxisTime(model.Scenario, t))];
}

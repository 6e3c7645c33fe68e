using System.Globalization;
using DrugControl.Calibration;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Tests.Calibration;

/// <summary>Small scenarios whose fits are known in closed form.</summary>
internal static class Cases
{
    public const string Growth = "compartments: {X: 50}, parameters: {a: 1}, flows: {joining: -> X; a}";
    public const string Decay = "compartments: {X: 500}, parameters: {k: 0.1}, flows: {leaving: X -> ; k * X}";

    public static readonly double[] Times = [0, 1, 2, 3, 4, 5];
    public static readonly double[] NearlyStraight = [101, 108, 122, 129, 143, 148];

    /// <summary>A scenario with one series, y.</summary>
    public static string Text(
        string model, string series, string fit, IEnumerable<double> times, IEnumerable<double> values, string more = "") => $$"""
        format: 1
        horizon: 4
        model: {{{model}}}
        {{more}}
        calibration:
          time: time
          series: { y: {{{series}}} }
          fit: {{{fit}}}
          decimal: point
          data: |
            time,y
            {{string.Join("\n    ", times.Zip(values, (t, y) => string.Create(CultureInfo.InvariantCulture, $"{t:R},{y:R}")))}}
        """;

    /// <summary>The straight line X + a·t through <see cref="NearlyStraight"/>.</summary>
    public static string Line(string error = "2", string fit = "a: [0, 1000], X: [0, 10000]", string model = Growth, string more = "") =>
        Text(model, $"stock: X, error: {error}", fit, Times, NearlyStraight, more);

    public static Fit FitOf(string text, CalibrateOptions options = null) => Calibrator.Calibrate(ScenarioFile.Parse(text), options);

    /// <summary>The scenario that goes on from a fit, as it is read back from its file.</summary>
    public static Scenario Written(Fit fit) => ScenarioFile.Parse(ScenarioWriter.Write(Calibrator.CarryForward(fit)));

    /// <summary>Ordinary least squares, with the sum of the times' squared distances from their mean.</summary>
    public static (double Intercept, double Slope, double Spread) Regression(double[] times, double[] values)
    {
        double centre = times.Average(), spread = times.Sum(t => (t - centre) * (t - centre));
        double slope = times.Zip(values, (t, y) => (t - centre) * y).Sum() / spread;
        return (values.Average() - (slope * centre), slope, spread);
    }
}

using static System.FormattableString;

namespace DrugControl.Tests.Time;

/// <summary>
/// A window, pulse or cycle between 0 and 1, written twice: as a formula and in C#. <see cref="Marks"/> and <see cref="Step"/> tell
/// the plain integrator where it changes, which the product must find out for itself. Its position is the parameter <c>name_at</c>.
/// </summary>
internal sealed record TimeShape(string Formula, double At, Func<double, double, double> Value, double Mean)
{
    /// <summary>Given the position.</summary>
    public Func<double, IEnumerable<double>> Marks { get; init; } = _ => [];

    /// <summary>The longest step near a time, given the position.</summary>
    public Func<double, double, double> Step { get; init; } = (_, _) => double.PositiveInfinity;

    public string Input { get; init; }

    public static TimeShape Random(Random random, string name, double start, double horizon, int periods)
    {
        // Half of all positions and cycles line up with the periods, where samples are most easily fooled.
        double length = horizon / periods;
        double at = start + (random.Next(2) == 0 ? horizon * random.NextDouble() : length * random.Next(8 * periods) / 8);
        double width = horizon * Math.Pow(10, -0.7 - (5 * random.NextDouble()));
        double cycle =
            random.Next(2) == 0 ? length / new[] { 1, 2, 3, 4, 6, 8, 12, 16 }[random.Next(8)] : horizon * Math.Pow(10, -2 * random.NextDouble());
        (string x, string w, string angle) = ($"(t - {name}_at)", Invariant($"{width:R}"), Invariant($"{Math.Tau / cycle:R} * (t - {name}_at)"));
        double Cosine(double t, double p) => Math.Cos(Math.Tau * (t - p) / cycle);

        return random.Next(12) switch
        {
            0 => Window($"if(t >= {name}_at, if({x} < {w}, 1, 0), 0)", (t, p) => t >= p && t < p + width ? 1 : 0, 0, 1),
            1 => Window(
                $"max(0, min(1, 100 * {x} / {w})) - max(0, min(1, 100 * ({x} / {w} - 1)))",
                (t, p) => Math.Clamp(100 * (t - p) / width, 0, 1) - Math.Clamp(100 * (((t - p) / width) - 1), 0, 1), 0, 0.01, 1, 1.01),
            2 => Window($"max(0, 1 - abs({x}) / {w})", (t, p) => Math.Max(0, 1 - (Math.Abs(t - p) / width)), -1, 0, 1),
            3 => Window($"max(0, 1 - ({x} / {w})^2)", (t, p) => Math.Max(0, 1 - Math.Pow((t - p) / width, 2)), -1, 1),
            4 => Pulse($"exp(-({x} / {w})^2)", z => Math.Exp(-z * z)),
            5 => Pulse($"1 / (1 + ({x} / {w})^2)", z => 1 / (1 + (z * z))),
            6 => Pulse($"(tanh({x} / {w} + 1) - tanh({x} / {w} - 1)) / 2", z => (Math.Tanh(z + 1) - Math.Tanh(z - 1)) / 2),
            7 => Cycle($"(1 - cos({angle})) / 2", (t, p) => (1 - Cosine(t, p)) / 2, 0.5, 100),
            8 => Cycle($"((1 - cos({angle})) / 2)^40", (t, p) => Math.Pow((1 - Cosine(t, p)) / 2, 40), 0.09, 400),
            9 => Cycle($"max(0, -cos({angle}))", (t, p) => Math.Max(0, -Cosine(t, p)), 0.3, 100, 0.25, 0.75),
            10 => Cycle(Invariant($"if(cos({angle}) < {Math.Cos(0.49 * Math.Tau):R}, 1, 0)"), (t, p) =>
                Cosine(t, p) < Math.Cos(0.49 * Math.Tau) ? 1 : 0, 0.02, 8, 0.49, 0.51),
            _ => Table(random.Next(2) == 0),
        };

        TimeShape Window(string formula, Func<double, double, double> value, params double[] corners) => new(formula, at, value, width / horizon)
        {
            Marks = p => corners.Select(corner => p + (corner * width)),
            Step = (t, p) => Math.Abs(t - p) < 1.02 * width ? width / 100 : double.PositiveInfinity,
        };

        TimeShape Pulse(string formula, Func<double, double> value) => new(formula, at, (t, p) => value((t - p) / width), 2 * width / horizon)
        {
            Step = (t, p) => Math.Max(width, Math.Abs(t - p) / 2) / 50,
        };

        TimeShape Cycle(string formula, Func<double, double, double> value, double mean, int steps, params double[] corners) =>
            new(formula, at, value, mean)
            {
                Marks = p => from turn in Enumerable.Range(-400, 800) from corner in corners select p + ((turn + corner) * cycle),
                Step = (_, _) => cycle / steps,
            };

        TimeShape Table(bool isStepped)
        {
            double from = Math.Max(at, start + width);
            Func<double, double, double> value = isStepped
                ? (t, _) => t >= from && t < from + width ? 1 : 0
                : (t, _) => Math.Max(0, 1 - Math.Abs(((t - from) / width * 2) - 1));
            string points = isStepped
                ? Invariant($"steps: {{{start:R}: 0, {from:R}: 1, {from + width:R}: 0}}")
                : Invariant($"lines: {{{start:R}: 0, {from:R}: 0, {from + (width / 2):R}: 1, {from + width:R}: 0}}");
            return new TimeShape($"{name}_table", at, value, width / horizon)
            {
                Input = $"{name}_table: {{clock: t, {points}}}",
                Marks = _ => [from, from + (width / 2), from + width],
                Step = (t, _) => t > from - (0.01 * width) && t < from + width ? width / 100 : double.PositiveInfinity,
            };
        }
    }
}

using static System.FormattableString;

namespace DrugControl.Tests.Time;

/// <summary>What the plain integrator has added up so far.</summary>
internal readonly record struct Tally(double Using, double Treated, double Objective, double Spend, double Peak);

/// <summary>
/// A seeded scenario in which a surge of onset, the effect of treatment and its price each follow a <see cref="TimeShape"/>. It is
/// written twice: as a file, and as classical Runge-Kutta on fine steps, which shares no code with the product.
/// </summary>
internal sealed class TimeProblem
{
    private static readonly double[] Levels = [0, 0.5, 1];

    private readonly double start, horizon, followUp, discount, surge, boost, price, markup, curve;
    private readonly int periods, controls;
    private readonly TimeShape[] shapes;
    private readonly double budget = double.PositiveInfinity, target = double.PositiveInfinity, ceiling = double.PositiveInfinity;

    public TimeProblem(int seed)
    {
        var random = new Random(seed);
        double Pick(params double[] choices) => choices[random.Next(choices.Length)];
        (start, horizon, discount, curve) = (Pick(0, 0, 0, 18, 2027), Pick(1, 4, 10, 12, 20, 64), Pick(0, 0.03), Pick(0, 0.5, 1));
        (controls, followUp) = ((int)Pick(1, 1, 2), Pick(0, 0, horizon / 2));
        periods = controls == 1 ? (int)Pick(1, 2, 3, 4, 5) : (int)Pick(1, 2);
        shapes = [.. new[] { "a", "b", "c" }.Select(name => TimeShape.Random(random, name, start, horizon, periods))];
        Positions = [.. shapes.Select(shape => shape.At)];

        // However narrow a shape is, it is tall enough to matter.
        (surge, boost, markup) =
            (Pick(0, 0.3, 1) / shapes[0].Mean, Pick(0.3, 1, 2) / shapes[1].Mean / horizon, Pick(0, 0, 0.5) / shapes[2].Mean);
        price = 50 + (500 * random.NextDouble());

        // Limits fall around what the schedules reach, so that some bind and some cannot be kept.
        Schedules = [.. Enumerate([], Start)];
        double Around(Func<Tally, double> of) =>
            double.Lerp(Schedules.Min(s => of(s.AtHorizon)), Schedules.Max(s => of(s.AtHorizon)), (0.9 * random.NextDouble()) - 0.1);
        budget = random.Next(2) == 0 ? Math.Max(0, Around(tally => tally.Spend)) : budget;
        target = random.Next(3) == 0 ? Around(tally => tally.Using) : target;
        ceiling = random.Next(4) == 0 ? Around(tally => tally.Peak) * 1.001 : ceiling;
    }

    /// <summary>Where each shape stands. A draw may change them.</summary>
    public double[] Positions { get; set; }

    /// <summary>Every schedule, as levels by period and then control.</summary>
    public List<(double[][] Levels, Tally AtHorizon, double Objective)> Schedules { get; }

    public string Yaml => Invariant($$"""
        format: 1
        model:
          compartments: {U: 1000, T: 0}
          parameters: {a_at: {{shapes[0].At:R}}, b_at: {{shapes[1].At:R}}, c_at: {{shapes[2].At:R}} }
          controls: {treat: {}{{(controls == 2 ? ", prevent: {}" : "")}} }
          inputs: { {{string.Join(", ", shapes.Select(shape => shape.Input).OfType<string>())}} }
          define:
            a: {{shapes[0].Formula}}
            b: {{shapes[1].Formula}}
            c: {{shapes[2].Formula}}
          flows:
            onset: -> U; {{1000 / horizon:R}} * (1 + {{surge:R}} * a * (1 - 0.8 * {{(controls == 2 ? "prevent" : "treat")}}))
            entry: U -> T; ({{0.2 / horizon:R}} + {{boost:R}} * b) * treat * U
            quit: U -> ; {{1 / horizon:R}} * U
            relapse: T -> U; {{1 / horizon:R}} * T
        start_time: {{start:R}}
        horizon: {{horizon:R}}
        follow_up: {{followUp:R}}
        periods: {{periods}}
        discount: {{discount:R}}
        controls:
          treat: {cost: {{price:R}} * (1 + {{markup:R}} * c) * ({{1 - curve:R}} * treat + {{curve:R}} * treat^2), levels: [0, 0.5, 1]}
          {{(controls == 2 ? "prevent: {cost: 200 * prevent^2, levels: [0, 0.5, 1]}" : "")}}
        objective: {burden: U}
        budget: { {{(double.IsFinite(budget) ? Invariant($"total: {budget:R}") : "")}} }
        constraints:
          at_end: [{{(double.IsFinite(target) ? Invariant($"U <= {target:R}") : "")}}]
          always: [{{(double.IsFinite(ceiling) ? Invariant($"U + 200 * c <= {ceiling:R}") : "")}}]
        """);

    public double Horizon => horizon;

    private static Tally Start => new(1000, 0, 0, 0, double.NegativeInfinity);

    /// <summary>The worst relative breach of a limit; negative if all have room.</summary>
    public double Breach(Tally tally) => new[] { (tally.Spend, budget), (tally.Using, target), (tally.Peak, ceiling) }
        .Max(limit => double.IsFinite(limit.Item2) ? (limit.Item1 - limit.Item2) / Math.Max(1, Math.Abs(limit.Item2)) : -1);

    /// <summary>Replays controls that run in straight lines between these times, of which a repeated one is a jump.</summary>
    public (Tally AtHorizon, double Objective) Replay(IReadOnlyList<double> times, IReadOnlyList<double>[] levels)
    {
        Tally tally = Start;
        for (int i = 1; i < times.Count && times[i] <= start + horizon; i++)
            tally = Cross(tally, times[i - 1], times[i], [.. levels.Select(own => own[i - 1])], [.. levels.Select(own => own[i])]);
        return (tally, Finish(tally));
    }

    private double Finish(Tally tally) => Cross(tally, start + horizon, start + horizon + followUp, new double[2], new double[2]).Objective;

    private IEnumerable<(double[][], Tally, double)> Enumerate(double[][] before, Tally tally)
    {
        if (before.Length == periods)
            return [(before, tally, Finish(tally))];
        double from = start + (horizon * before.Length / periods), to = start + (horizon * (before.Length + 1) / periods);
        IEnumerable<double[]> options =
            controls == 1 ? Levels.Select(u => new[] { u }) : Levels.SelectMany(_ => Levels, (u, v) => new[] { u, v });
        return options.SelectMany(option => Enumerate([.. before, option], Cross(tally, from, to, option, option)));
    }

    private Tally Cross(Tally tally, double from, double to, double[] first, double[] last)
    {
        double[] marks = [from, .. shapes.SelectMany((shape, i) => shape.Marks(Positions[i])).Where(t => t > from && t < to).Order(), to];
        for (int m = 1; m < marks.Length; m++)
        {
            // Each side of a mark is read a little inside it.
            double inset = Math.Min((marks[m] - marks[m - 1]) / 2, 1e-14 * (start + horizon)), low = marks[m - 1] + inset,
                high = marks[m] - inset;
            for (double t = marks[m - 1], h; t < marks[m] - inset; t += h)
            {
                h = Math.Min(marks[m] - t, horizon / 1000);
                for (int i = 0; i < shapes.Length; i++)
                    h = Math.Min(h, shapes[i].Step(t, Positions[i]));
                h = t + h - t;
                Tally k1 = Rates(t, tally), k2 = Rates(t + (h / 2), Plus(tally, h / 2, k1));
                Tally k3 = Rates(t + (h / 2), Plus(tally, h / 2, k2)), k4 = Rates(t + h, Plus(tally, h, k3));
                tally = Plus(Plus(Plus(Plus(tally, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
                tally = tally with { Peak = Math.Max(tally.Peak, Math.Max(k1.Peak, Rates(t + h, tally).Peak)) };
            }

            Tally Rates(double time, Tally y)
            {
                time = Math.Max(low, Math.Min(time, high));
                double share = (time - from) / (to - from), u = double.Lerp(first[0], last[0], share),
                    v = double.Lerp(first[controls - 1], last[controls - 1], share);
                double a = shapes[0].Value(time, Positions[0]), b = shapes[1].Value(time, Positions[1]), c = shapes[2].Value(time, Positions[2]);
                double treated = (((0.2 / horizon) + (boost * b)) * u * y.Using) - (y.Treated / horizon);
                double spend = (price * (1 + (markup * c)) * (((1 - curve) * u) + (curve * u * u))) + (controls == 2 ? 200 * v * v : 0);
                double onset = 1000 / horizon * (1 + (surge * a * (1 - (0.8 * v))));
                return new Tally(onset - treated - (y.Using / horizon), treated, (y.Using + spend) * Math.Pow(1 + discount, start - time),
                    spend, y.Using + (200 * c));
            }
        }

        return tally;

        static Tally Plus(Tally y, double h, Tally k) =>
            new(y.Using + (h * k.Using), y.Treated + (h * k.Treated), y.Objective + (h * k.Objective), y.Spend + (h * k.Spend), y.Peak);
    }
}

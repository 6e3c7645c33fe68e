using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Calibration;

/// <summary>
/// What the model gives for each row of the timetable, and its state where the data end. Slopes are indexed by unknown first.
/// <see cref="Work"/> counts evaluations of the rates. The search lowers <see cref="Deviance"/>, which for normal errors is χ².
/// </summary>
internal sealed record Prediction(
    double[] Modelled, Likelihood[] Terms, double[][] ResidualSlopes, double[] End, double[][] EndSlopes, long Work)
{
    public double[] Residuals { get; } = Array.ConvertAll(Terms, term => term.Residual);

    public double Deviance { get; } = Terms.Sum(term => term.Deviance);
}

/// <summary>Runs the model through the data for given values of the unknowns. Safe to share between threads.</summary>
internal sealed class Predictor
{
    public const double Fine = 1e-10, Rough = 1e-6;

    // Wild values can make a model too stiff to follow, and a search must not hang on them.
    private const long MostWork = 1_000_000, WorkPerStop = 100;

    // A slope is read from a difference of companions, which this share of their size cannot be told from rounding.
    private const double Rounding = 1e-13;

    // Finite differences take this multiple of the cube root of the tolerance as their step, which balances their two errors.
    private const double DifferenceStep = 0.1;

    // An unknown that can be 0 is scaled by at least this share of its range.
    private const double LeastScaleShare = 1e-4;

    private readonly Scenario scenario;
    private readonly FitKernels plain, sloped;
    private readonly TimeTerms timeTerms;
    private readonly int[] movesJumps;
    private readonly double[] leastScales;
    private readonly bool[] countsPeople;
    private readonly CancellationToken cancellation;

    public Predictor(
        Scenario scenario, IReadOnlyList<ObservedSeries> series, IReadOnlyList<FitBounds> unknowns, CancellationToken cancellation)
    {
        (this.scenario, Series, Unknowns, this.cancellation) = (scenario, series, unknowns, cancellation);
        Timetable = new Timetable(scenario, series);
        string[] names = [.. unknowns.Select(unknown => unknown.Name)];
        (plain, sloped) = (new FitKernels(scenario, series, names, 0), new FitKernels(scenario, series, names, names.Length));
        leastScales = [.. unknowns.Select(u => u.Low > 0 ? u.Low : u.High > u.Low ? LeastScaleShare * (u.High - u.Low) : 1)];
        countsPeople = [.. scenario.Model.StateNames.Select(name => !scenario.Model.Equations.ContainsKey(name))];

        Expr[] running = FitKernels.Uncontrolled(scenario, [.. scenario.Model.Rates, .. series.Select(s => s.Total)]);
        timeTerms = new TimeTerms(scenario, running, Timetable.Span);
        HashSet<string> compared = [.. ExprGraph.InOrder(running).Where(node => node.Op.IsComparison()).SelectMany(node => node.Symbols())];
        movesJumps = [.. Enumerable.Range(0, names.Length).Where(k => compared.Contains(names[k]))];
    }

    public IReadOnlyList<ObservedSeries> Series { get; }

    public IReadOnlyList<FitBounds> Unknowns { get; }

    public Timetable Timetable { get; }

    /// <summary>
    /// Null if the model cannot be run there: it diverges, is undefined or too stiff, or starts with a negative number of
    /// people.
    /// </summary>
    public Prediction? Values(double[] point, double tolerance = Fine) => Run(plain, point, tolerance);

    /// <summary>As <see cref="Values"/>, with the slopes.</summary>
    public Prediction? Slopes(double[] point, double tolerance = Fine)
    {
        // The sensitivity equations cannot see that an unknown moves the time of a jump, so its slopes are central differences.
        Prediction? prediction = Run(sloped, point, tolerance);
        foreach (int k in movesJumps)
        {
            double step = DifferenceStep * Math.Cbrt(tolerance) * (Unknowns[k].High - Unknowns[k].Low);
            if (prediction is null || Moved(k, -step) is not { } below || Moved(k, step) is not { } above)
                return null;
            prediction.ResidualSlopes[k] =
                [.. prediction.Terms.Select((term, r) => term.Weight * (above.Modelled[r] - below.Modelled[r]) / (2 * step))];
            prediction.EndSlopes[k] = [.. above.End.Zip(below.End, (high, low) => (high - low) / (2 * step))];
        }

        return prediction;

        Prediction? Moved(int unknown, double step) => Values([.. point.Select((value, k) => k == unknown ? value + step : value)], tolerance);
    }

    // At an empty compartment a root's slope is 0·∞, for an instant in which nothing has moved yet.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MendCompanions(Span<double> values, int plainCount)
    {
        for (int i = plainCount; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                values[i] = values[i % plainCount];
        }
    }

    private static double Slope(double companion, double value, double scale) =>
        Math.Abs(companion - value) <= Rounding * Math.Abs(value) ? 0 : (companion - value) / scale;

    private Prediction? Run(FitKernels kernels, double[] point, double tolerance)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] scales = [.. Enumerable.Range(0, kernels.SlopeCount).Select(k => Math.Max(Math.Abs(point[k]), leastScales[k]))];
        double[] constants = [.. kernels.Constants];
        for (int k = 0; k < point.Length; k++)
            constants[kernels.Slots[k]] = point[k];
        scales.CopyTo(constants, constants.Length - scales.Length);

        var values = new double[kernels.Rates.OutputCount];
        kernels.Initial.Evaluate([], constants, values);
        MendCompanions(values.AsSpan(0, kernels.Initial.OutputCount), countsPeople.Length);
        if (countsPeople.Where((counts, i) => counts && values[i] < 0).Any())
            return null;

        double[][] readings = [.. Enumerable.Range(0, scales.Length + 1).Select(_ => new double[Timetable.Rows.Length])];
        return Integrate(kernels, constants, values, readings, tolerance) is { } work ? Collect(readings, values, scales, work) : null;
    }

    /// <summary>Fills in each row's reading and its companions. Returns the work done, or null on failure.</summary>
    private long? Integrate(FitKernels kernels, double[] constants, double[] values, double[][] readings, double tolerance)
    {
        int stateCount = kernels.Initial.OutputCount;
        if (TimelineAt(constants, values) is not { } timeline)
            return null;
        long work = 0, allowed = MostWork + ((long)WorkPerStop * (Timetable.Stops.Length + timeline.CellCount));
        double[] inputs = new double[stateCount + 1], stocks = new double[kernels.Stocks.OutputCount];
        var integrator = new AdaptiveIntegrator(Rates, stateCount, stocks.Length, Timetable.Span, tolerance)
        {
            Timeline = timeline,
            Emptying = ScenarioSystem.Of(scenario).Emptying.Compartments,
            Cancellation = cancellation,
        };
        double elapsed = 0;
        foreach (Timetable.Stop stop in Timetable.Stops)
        {
            // Totals start afresh at each stop, so that a small late one is not the difference of two large ones.
            values.AsSpan(stateCount).Clear();
            if (stop.Elapsed > elapsed && integrator.Advance(values, elapsed, stop.Elapsed) is not null)
                return null;
            elapsed = stop.Elapsed;
            Evaluate(kernels.Stocks, elapsed, values, stocks);
            Add(readings, stop.Stocks, stocks);
            Add(readings, stop.Totals, values.AsSpan(stateCount));
        }

        return work;

        void Rates(double time, double[] state, double[] rates)
        {
            Evaluate(kernels.Rates, time, state, rates);
            MendCompanions(rates.AsSpan(0, stateCount), countsPeople.Length);
            work++;
            if (work > allowed)
                rates[0] = double.NaN;
        }

        void Evaluate(Kernel<double> kernel, double time, double[] state, double[] outputs)
        {
            Array.Copy(state, inputs, stateCount);
            inputs[^1] = scenario.StartTime + time;
            kernel.Evaluate(inputs, constants, outputs);
            MendCompanions(outputs.AsSpan(outputs.Length - stocks.Length), Series.Count);
        }
    }

    private Timeline? TimelineAt(double[] constants, double[] initial)
    {
        try
        {
            return timeTerms.Along(constants.AsSpan(0, scenario.Model.Parameters.Count), initial);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    private void Add(double[][] readings, List<int> rows, ReadOnlySpan<double> bySeries)
    {
        foreach (int row in rows)
        {
            for (int block = 0; block < readings.Length; block++)
                readings[block][row] += bySeries[(block * Series.Count) + Timetable.Rows[row].Series];
        }
    }

    private Prediction? Collect(double[][] readings, double[] values, double[] scales, long work)
    {
        Timetable.Row[] rows = Timetable.Rows;
        double[] modelled = readings[0], end = values[..countsPeople.Length];
        Likelihood[] terms = [.. rows.Select((row, r) => Likelihood.Of(Series[row.Series], row.Observation, modelled[r]))];
        var prediction = new Prediction(
            modelled,
            terms,
            [.. scales.Select((scale, k) => terms.Select((term, r) => term.Weight * Slope(readings[k + 1][r], modelled[r], scale)).ToArray())],
            end,
            [.. scales.Select((scale, k) => end.Select((size, i) => Slope(values[((k + 1) * end.Length) + i], size, scale)).ToArray())],
            work);
        bool isFinite = double.IsFinite(prediction.Deviance)
            && prediction.ResidualSlopes.All(slopes => double.IsFinite(Matrices.Dot(slopes, slopes)));
        return isFinite ? prediction : null;
    }
}

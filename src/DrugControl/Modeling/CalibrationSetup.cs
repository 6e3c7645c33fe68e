using DrugControl.Expressions;

namespace DrugControl.Modeling;

/// <summary>The least and the most that a suppressed count can be.</summary>
internal sealed record CountRange(double Low, double High);

/// <summary>
/// One observed value. <see cref="Time"/> is in the units of the table's time column; <see cref="Error"/> is above 0, or NaN for a count.
/// </summary>
internal sealed record Observation(double Time, double Value, double Error)
{
    /// <summary>How long its total runs, where a series' totals differ in that.</summary>
    public double? Over { get; init; }

    /// <summary>For a suppressed count, all that is known of it. <see cref="Value"/> is then the low end.</summary>
    public CountRange? Between { get; init; }
}

/// <summary>
/// A column of data and what it observes: <see cref="Stock"/> at each time, plus <see cref="Total"/> integrated from then for
/// <see cref="Over"/> units of the time column. Observations are in time order.
/// </summary>
internal sealed record ObservedSeries(string Column, Expr Stock, Expr Total, double Over, IReadOnlyList<Observation> Observations)
{
    public string Label { get; init; } = Column;

    /// <summary>Whether the values are counts of events, which are fitted by their Poisson likelihood.</summary>
    public bool IsCount { get; init; }

    /// <summary>A count's variance as a multiple of its mean. A fit raises it where the data show the need.</summary>
    public double Dispersion { get; init; } = 1;

    /// <summary>How long an observation's total runs; 0 for a stock alone.</summary>
    public double LengthOf(Observation observation) => Total.IsZero ? 0 : observation.Over ?? Over;
}

/// <summary>A parameter, or a compartment's starting size, to be fitted within bounds.</summary>
internal sealed record FitBounds(string Name, double Low, double High);

/// <summary>The data to fit. Times are calendar years if the scenario has a start year, and values of <c>t</c> otherwise.</summary>
internal sealed record CalibrationSetup(string DataPath, IReadOnlyList<ObservedSeries> Series, IReadOnlyList<FitBounds> Fit)
{
    /// <summary>Which of the file's rows were read, in words.</summary>
    public string Extent { get; init; } = "";
}

/// <summary>An observation beside what the fitted model gives for it.</summary>
internal sealed record FittedPoint(double Time, double Observed, double Error, double Modelled)
{
    /// <summary>For a suppressed count, whose <see cref="Observed"/> is only the model's expectation within this range.</summary>
    public CountRange? Between { get; init; }
}

/// <summary>One column of data beside the fitted model, in time order.</summary>
internal sealed record FittedSeries(string Label, IReadOnlyList<FittedPoint> Points)
{
    /// <summary>The mean of |model − observed| / |observed|, without zeros and suppressed counts; null if there is no other.</summary>
    public double? MeanError =>
        Points.Where(p => p.Observed != 0 && p.Between is null).Average(p => (double?)Math.Abs((p.Modelled / p.Observed) - 1));

    public double ChiSquare => Points.Sum(p => Math.Pow((p.Modelled - p.Observed) / p.Error, 2));
}

/// <summary>
/// The record of a fit, which a scenario that goes on from it keeps so that its brief can show it. Times are as in
/// <see cref="CalibrationSetup"/>. <see cref="Warnings"/> are whole sentences.
/// </summary>
internal sealed record PastFit(IReadOnlyList<FittedSeries> Series, double ChiSquare, int DegreesOfFreedom, IReadOnlyList<string> Warnings)
{
    /// <summary>The words by which the warnings of a stored fit tell of a misfit: against stated errors, and in counts.</summary>
    public const string BeyondErrors = "by more than their errors explain", BeyondChance = "by more than chance explains";
}

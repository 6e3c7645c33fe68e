using DrugControl.Modeling;
using MathNet.Numerics;

namespace DrugControl.Calibration;

/// <summary>A fitted parameter or starting size. <see cref="StandardError"/> is NaN where the data cannot identify it.</summary>
internal sealed record FittedValue(FitBounds Bounds, double Value, double StandardError)
{
    public string Name => Bounds.Name;

    public double Width => Bounds.High - Bounds.Low;

    public bool IsOnBound => Value == Bounds.Low || Value == Bounds.High;

    public bool IsIdentified => !double.IsNaN(StandardError);

    /// <summary>Whether the data add little to the bounds, or cannot tell a positive quantity from 0.</summary>
    public bool IsVague => !IsOnBound && (StandardError > Width / 2 || (Bounds.Low >= 0 && StandardError > Value));
}

/// <summary>The maximum-likelihood fit of a scenario to its data.</summary>
public sealed class Fit
{
    // A misfit that chance would give less often than this is taken as real.
    private const double Surprising = 0.01;

    internal Fit(Scenario scenario, Predictor predictor, MultiStart search)
    {
        (Scenario, Predictor, Search) = (scenario, predictor, search);
        Prediction best = search.Best.Prediction;
        Point = new SearchBox(predictor.Unknowns).Point(search.Best.Position);
        Covariance = new ParameterCovariance(best.ResidualSlopes);
        Values = [.. predictor.Unknowns.Select((bounds, k) => new FittedValue(bounds, Point[k], Covariance.StandardError(k)))];
        Fitted = Values.ToDictionary(value => value.Name, value => value.Value);
        StandardErrors = Values.ToDictionary(value => value.Name, value => value.StandardError);
        Series = Beside(predictor, best);
        ChiSquare = predictor.Series.Any(series => series.IsCount) ? Series.Sum(series => series.ChiSquare) : best.Deviance;
        DegreesOfFreedom = (int)Math.Round(Series.Sum(series => series.Points.Sum(Likelihood.Worth))) - Covariance.Rank;
        Warnings = [.. FitWarnings.Of(this)];
    }

    /// <summary>The best value of each fitted parameter and starting size.</summary>
    public IReadOnlyDictionary<string, double> Fitted { get; }

    /// <summary>√diag((JᵀJ)⁻¹), not rescaled by the misfit. NaN for a value that the data cannot identify.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; }

    /// <summary>The sum of squared (model − observed) / error. A count's error is the root of its variance in the model.</summary>
    public double ChiSquare { get; }

    /// <summary>The number of observations, less the number of values or combinations of them that the data fix.</summary>
    public int DegreesOfFreedom { get; }

    /// <summary>Reasons to distrust the fit or its standard errors, as sentences.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Scenario Scenario { get; }

    internal Predictor Predictor { get; }

    internal MultiStart Search { get; }

    internal double[] Point { get; }

    internal ParameterCovariance Covariance { get; }

    internal IReadOnlyList<FittedValue> Values { get; }

    /// <summary>The observations that were fitted, in the order of the scenario's series. With a hold-out, a series may have none.</summary>
    internal IReadOnlyList<FittedSeries> Series { get; }

    internal HoldOut? HoldOut { get; set; }

    /// <summary>The chance of a χ² this large if the model and the stated errors are right; NaN with no degrees of freedom.</summary>
    internal double PValue => DegreesOfFreedom <= 0 ? double.NaN : ChanceOfMore(ChiSquare, DegreesOfFreedom);

    /// <summary>
    /// The factor on the standard errors in all that is carried forward: √(χ² / degrees of freedom) for a real misfit, else 1.
    /// </summary>
    internal double Widening => PValue < Surprising ? Math.Sqrt(ChiSquare / DegreesOfFreedom) : 1;

    internal static double ChanceOfMore(double chiSquare, double freedom) =>
        chiSquare > 1000 * freedom ? 0 : SpecialFunctions.GammaUpperRegularized(freedom / 2, chiSquare / 2);

    internal static FittedSeries[] Beside(Predictor predictor, Prediction prediction)
    {
        ILookup<int, FittedPoint> points = predictor.Timetable.Rows
            .Zip(prediction.Modelled, (row, modelled) => (row.Series, row.Observation, modelled))
            .ToLookup(r => r.Series, r => Likelihood.Point(predictor.Series[r.Series], r.Observation, r.modelled));
        return [.. predictor.Series.Select((series, s) => new FittedSeries(series.Label, [.. points[s]]))];
    }
}

using DrugControl.Analysis;
using DrugControl.Modeling;

namespace DrugControl.Calibration;

/// <summary>
/// The shape that carried-forward values are given. Where the data fix a sum of two values, normal draws keep to it; where
/// they fix a product, lognormal ones do. <see cref="ChiSquare"/> is the median misfit of trial draws of this shape.
/// </summary>
internal sealed record CarriedShape(bool PrefersLognormal, double ChiSquare = double.NaN)
{
    private const int TrialDraws = 101;

    // Where a range must be stated, an end this many standard deviations away stands for none.
    private const double Far = 8;

    // A standard deviation below this share of the value is numerical error; below this size, its square is near underflow.
    private const double LeastRelativeSpread = 1e-10, LeastSpread = 1e-100;

    /// <summary>The shape whose draws fit the data better.</summary>
    public static CarriedShape Choose(Fit fit, JointSpread joint)
    {
        CarriedShape normal = new CarriedShape(false).Tried(fit, joint), lognormal = new CarriedShape(true).Tried(fit, joint);
        return lognormal.ChiSquare < normal.ChiSquare ? lognormal : normal;
    }

    /// <summary>Whether draws miss the data by far more than the one unit of χ² for each fitted value that they should add.</summary>
    public bool AreRough(Fit fit) => ChiSquare > 2 * (fit.Search.Best.Deviance + ((fit.Values.Count + 2) * fit.Widening * fit.Widening));

    /// <summary>Null for a value that is as good as certain.</summary>
    public Distribution? Of(JointSpread joint, int quantity, double value, double low, double high)
    {
        double sd = joint.StandardDeviation(quantity);
        if (sd <= LeastRelativeSpread * Math.Abs(value) || sd < LeastSpread)
            return null;
        sd = Numbers.Round(sd, 6);
        (low, high) = joint.Range(quantity, value, low, high);
        if (PrefersLognormal && low >= 0 && sd < value && value > low && value < high)
            return new Distribution(DistributionKind.Lognormal, low == 0 && double.IsInfinity(high) ? double.NegativeInfinity : low, high, sd);
        return new Distribution(DistributionKind.Normal, double.IsFinite(low) ? low : value - (Far * sd), high, sd);
    }

    private CarriedShape Tried(Fit fit, JointSpread joint)
    {
        Parameter[] parameters =
        [
            .. fit.Values.Select((v, k) => new Parameter(v.Name, v.Name, v.Value)
            {
                Distribution = Of(joint, k, v.Value, v.Bounds.Low, v.Bounds.High),
            }),
            .. joint.Given,
        ];
        IEnumerable<Correlation> stated =
            fit.Scenario.Correlations.Where(c => !fit.Fitted.ContainsKey(c.First) && !fit.Fitted.ContainsKey(c.Second));
        var sampler = new ParameterSampler(parameters, [.. stated, .. joint.Correlations([.. parameters.Select(p => p.Name)])]);
        var misfits = new double[TrialDraws];
        for (int draw = 0; draw < TrialDraws; draw++)
        {
            double[] point = [.. parameters.Select(p => p.Value)];
            sampler.Draw(seed: 1, draw, point);
            misfits[draw] = joint.Predictor.Values(point, Predictor.Rough)?.Deviance ?? double.PositiveInfinity;
        }

        Array.Sort(misfits);
        return this with { ChiSquare = misfits[TrialDraws / 2] };
    }
}

using DrugControl.Analysis;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DrugControl.Calibration;

/// <summary>
/// The covariance, to first order, of the fitted values, the uncertain parameters that were not fitted ("given"), and the
/// state where the data end, in that order. A given parameter keeps its own distribution; as it moves, the fitted values
/// move to where a new fit would put them, so that every draw still agrees with the data.
/// </summary>
internal sealed class JointSpread
{
    private const int Slices = 400, CutDigits = 8;

    // Correlations shrink by this share of the least eigenvalue, but by enough to outlast rounding and too little to show in draws.
    private const double ShrinkShare = 0.01, LeastShrink = 1e-9, MostShrink = 1e-4;

    // An eigenvalue of a correlation matrix cannot be resolved below this.
    private const double EigenvalueRounding = 1e-15;

    private readonly Fit fit;
    private readonly Matrix<double> covariance;

    // How far each quantity moves as a value on a bound moves inwards by its own spread.
    private readonly Vector<double>? leans;

    public JointSpread(Fit fit, CancellationToken cancellation)
    {
        this.fit = fit;
        Given = GivenParameters(fit);
        double[] spreads = [.. Given.Select(Spread)];
        IEnumerable<FitBounds> ranges = Given.Select((p, k) => new FitBounds(p.Name, -spreads[k], spreads[k]));
        Predictor = new Predictor(fit.Scenario, fit.Predictor.Series, [.. fit.Predictor.Unknowns, .. ranges], cancellation);
        Prediction slopes = Predictor.Slopes([.. fit.Point, .. Given.Select(p => p.Value)])
            ?? throw new NoAnswerException(NoAnswerReason.Diverged, "The fitted model's response to its uncertain parameters is not finite.");

        int fitted = fit.Point.Length, count = fitted + Given.Count;
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfColumnArrays(slopes.ResidualSlopes) / fit.Widening;
        Matrix<double> information = jacobian.TransposeThisAndMultiply(jacobian);
        var bounded = new BoundedCovariance(
            fit.Values, information, jacobian.TransposeThisAndMultiply(Vector<double>.Build.DenseOfArray(slopes.Residuals)) / fit.Widening);
        Matrix<double> own = bounded.Matrix;

        // The independent causes are the noise in the data and the given parameters.
        Matrix<double> causes = own, effects = Matrix<double>.Build.DenseIdentity(count);
        if (Given.Count > 0)
        {
            causes = own.DiagonalStack(Matrix<double>.Build.Dense(Given.Count, Given.Count, (j, k) => spreads[j] * spreads[k] * Stated(j, k)));
            Matrix<double> pull =
                information.SubMatrix(0, fitted, fitted, Given.Count).MapIndexed((k, _, entry) => bounded.IsAlone(k) ? 0 : entry);
            effects.SetSubMatrix(0, fitted, -own * pull);
        }

        effects = effects.Stack(Matrix<double>.Build.DenseOfColumnArrays(slopes.EndSlopes) * effects);
        covariance = (effects * causes).TransposeAndMultiply(effects);
        leans = bounded.Followed is { } b ? effects * causes.Column(b) * (bounded.Inward(b) / Math.Sqrt(causes[b, b])) : null;
    }

    public IReadOnlyList<Parameter> Given { get; }

    /// <summary>Its unknowns are the fitted values, then the given parameters.</summary>
    public Predictor Predictor { get; }

    public double StandardDeviation(int quantity) => Math.Sqrt(Math.Max(0, covariance[quantity, quantity]));

    /// <summary>A quantity's range, cut on one side if most of its spread comes from following a value that is on a bound.</summary>
    public (double Low, double High) Range(int quantity, double value, double low, double high)
    {
        double lean = leans?[quantity] ?? 0, own = Math.Sqrt(Math.Max(0, covariance[quantity, quantity] - (lean * lean)));
        return Math.Abs(lean) <= own ? (low, high)
            : lean > 0 ? (Math.Max(low, Math.Min(value, Numbers.Round(value - own, CutDigits))), high)
            : (low, Math.Min(high, Math.Max(value, Numbers.Round(value + own, CutDigits))));
    }

    /// <summary>
    /// The correlations among the quantities that have a name, but for those between two given parameters, which stand as stated.
    /// The state is a function of the rest, so the true matrix is singular, and a scenario's must be positive definite.
    /// Each coefficient is therefore shrunk by a share too small to loosen the tightest combination of the parameters.
    /// </summary>
    public List<Correlation> Correlations(IReadOnlyList<string?> names)
    {
        int[] named = [.. Enumerable.Range(0, names.Count).Where(q => names[q] is not null && StandardDeviation(q) > 0)];
        double tightest = LeastEigenvalue([.. named.Where(q => q < Predictor.Unknowns.Count)]);
        double shrink = Math.Clamp(ShrinkShare * tightest, LeastShrink, MostShrink);
        double room = shrink * LeastEigenvalue([.. named.Where(IsGiven)]) / Math.Max(1, named.Length);
        int decimals = (int)Math.Min(15, Math.Ceiling(-Math.Log10(room)));
        return
        [
            .. from j in named
               from k in named
               where j < k && !(IsGiven(j) && IsGiven(k))
               let coefficient = Math.Round((1 - shrink) * Coefficient(j, k), decimals)
               where coefficient != 0
               select new Correlation(names[j]!, names[k]!, coefficient),
        ];
    }

    /// <summary>Those that bear on the fitted years, and any with a stated correlation, through which they might.</summary>
    private static Parameter[] GivenParameters(Fit fit)
    {
        Model model = fit.Scenario.Model;
        IEnumerable<Expr> observed = fit.Predictor.Series.SelectMany(s => new[] { s.Stock, s.Total });
        Expr[] formulas = FitKernels.Uncontrolled(fit.Scenario, [.. model.Rates, .. model.Compartments.Select(c => c.Initial), .. observed]);
        HashSet<string> used =
            [.. formulas.SelectMany(f => f.Symbols()), .. fit.Scenario.Correlations.SelectMany(c => new[] { c.First, c.Second })];
        return [.. model.Parameters.Where(p => p.Distribution is not null && used.Contains(p.Name) && !fit.Fitted.ContainsKey(p.Name))];
    }

    /// <summary>The slope of a parameter on its normal score, which is what a Gaussian copula passes on to others.</summary>
    private static double Spread(Parameter parameter)
    {
        var marginal = new Marginal(parameter.Name, parameter.Value, parameter.Distribution!);
        double[] shares = [.. Enumerable.Range(0, Slices).Select(i => (i + 0.5) / Slices)], scores = [.. shares.Select(Marginal.NormalScore)];
        return Matrices.Dot(scores, [.. shares.Select(share => marginal.Quantile(share) - marginal.Quantile(0.5))])
            / Matrices.Dot(scores, scores);
    }

    private double Stated(int first, int second) => first == second ? 1 : fit.Scenario.Correlations
        .Where(c => (c.First, c.Second) == (Given[first].Name, Given[second].Name)
            || (c.Second, c.First) == (Given[first].Name, Given[second].Name))
        .Sum(c => c.Coefficient);

    private bool IsGiven(int quantity) => quantity >= fit.Point.Length && quantity < Predictor.Unknowns.Count;

    private double Coefficient(int first, int second) =>
        Math.Clamp(
            (covariance[first, second] + covariance[second, first]) / (2 * (StandardDeviation(first) * StandardDeviation(second))), -1, 1);

    private double LeastEigenvalue(int[] quantities) => quantities.Length == 0 ? 1 : Math.Max(
        EigenvalueRounding,
        Matrix<double>.Build.Dense(quantities.Length, quantities.Length, (j, k) => Coefficient(quantities[j], quantities[k]))
            .Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real));
}

using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// Whether each compartment, when empty, can still lose people: for any sizes of the others, any controls within their bounds and
/// any time from the start. Those in neither list are proven safe.
/// </summary>
internal sealed record Positivity(IReadOnlyList<string> CanGoNegative, IReadOnlyList<string> Unproven)
{
    public const int Trials = 400;

    // A rate must be below 0 by this share of the population for rounding not to be the cause.
    private const double Rounding = 1e-12;

    public bool IsProven => CanGoNegative.Count == 0 && Unproven.Count == 0;

    public static Positivity Of(FrozenModel model)
    {
        List<string> negative = [], unproven = [];
        foreach ((string name, Expr rate) in model.Model.StateNames.Zip(model.Model.Rates))
        {
            Expr whenEmpty = rate.Substitute(symbol => symbol == name ? Expr.Zero : null);
            if (!(Interval.Of(whenEmpty, symbol => RangeOf(model, symbol)).Low >= 0))
                (FallsSomewhere(model, whenEmpty) ? negative : unproven).Add(name);
        }

        return new(negative, unproven);
    }

    /// <summary>The values that a parameter, control, compartment or <c>t</c> takes in this scenario.</summary>
    public static Interval RangeOf(FrozenModel model, string name)
    {
        Scenario scenario = model.Scenario;
        if (name == Expr.TimeName)
            return new(scenario.StartTime, scenario.FinalTime);
        if (scenario.Programmes.FirstOrDefault(p => p.Name == name) is { } control)
            return new(Math.Min(0, control.Min), Math.Max(0, control.Max));
        return model.PositionOf(name) >= 0 ? Interval.Exactly(model.ValueOf(name)) : Interval.NotNegative;
    }

    private static bool FallsSomewhere(FrozenModel model, Expr rate)
    {
        List<string> names = [.. rate.Symbols()];
        Interval[] ranges = [.. names.Select(name => RangeOf(model, name))];
        double size = Math.Max(1, model.Given.Initial.Sum(Math.Abs));
        return Enumerable.Range(0, Trials).Any(trial => rate.Evaluate(name =>
        {
            int k = names.IndexOf(name);
            double share = SplitMix64.Uniform(0, trial, k);
            return double.IsFinite(ranges[k].High)
                ? ranges[k].Low + ((ranges[k].High - ranges[k].Low) * Math.Clamp((1.4 * share) - 0.2, 0, 1))
                : size * Math.Pow(share, 6);
        }) < -Rounding * size);
    }
}

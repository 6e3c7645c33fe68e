using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Dynamics.Steps;

/// <summary>
/// Finds every time at which one comparison, min, max or abs of terms in <c>t</c> changes its branch. Roots are isolated by interval
/// bisection with a test of monotonicity (Moore, Kearfott and Cloud, Introduction to Interval Analysis, 2009, chapter 8).
/// </summary>
internal sealed class SwitchFinder(Op op, TaylorBounds bounds, WorkLimit limit, double resolution)
{
    private const int Left = 0, Right = 1, Difference = 2;

    // Two sides that agree to this share of their size all along are the same formula, but for rounding.
    private const double Tie = 1e-13;

    private readonly List<double> found = [];
    private (double Time, double Branch)? last;

    /// <summary>The outputs of the tape that <c>bounds</c> must run.</summary>
    public static Expr[] Outputs(Expr node) => [node.Left!, node.Right ?? Expr.Zero, node.Left! - (node.Right ?? Expr.Zero)];

    /// <summary>Both sides must be smooth between these values of <c>t</c>.</summary>
    public double[] Between(double from, double to)
    {
        found.Clear();
        last = null;
        Isolate(from, to);
        return [.. found];
    }

    // Leaves witnesses in rising order, with at most one change of branch between neighbours.
    private void Isolate(double from, double to)
    {
        limit.Spend(from);
        bounds.Enclose(from, to);
        (Interval range, Interval change, double middle) = (bounds.Range(Difference), bounds.Change(Difference), (from + to) / 2);

        // Touching without crossing makes no corner, but a comparison does change there.
        bool keepsSign = op.IsComparison() ? range.ExcludesZero || range.IsZero : range.Low >= 0 || range.High <= 0;
        if (keepsSign || change.ExcludesZero || to - from <= resolution || IsTiedOrUndefined(from, to))
        {
            bool mayCross = !keepsSign && (change.ExcludesZero || to - from <= resolution);
            foreach (double time in mayCross ? [from, to] : (ReadOnlySpan<double>)[middle])
                Witness(time);
            return;
        }

        Isolate(from, middle);
        Isolate(middle, to);
    }

    /// <summary>A difference that is close to a polynomial, and 0 at more points than its degree, is 0 throughout.</summary>
    private bool IsTiedOrUndefined(double from, double to)
    {
        bool isTied = bounds.Remainder(Difference) <= Tie * Size(), isUndefined = true;
        for (int i = 0; i <= TaylorBounds.Order && (isTied || isUndefined); i++)
        {
            bounds.Evaluate(double.Lerp(from, to, (double)i / TaylorBounds.Order));
            isTied &= Math.Abs(bounds.Value(Difference)) <= Tie * Size();
            isUndefined &= !double.IsFinite(bounds.Value(Difference));
        }

        return isTied || isUndefined;

        double Size() => Math.Abs(bounds.Value(Left)) + Math.Abs(bounds.Value(Right));
    }

    private void Witness(double time)
    {
        double branch = BranchAt(time);
        if (!op.IsComparison() && bounds.Value(Difference) == 0)
            return;
        if (last is { } before && !before.Branch.Equals(branch))
            found.Add(Bisection.Narrow(before.Time, time, t => !BranchAt(t).Equals(before.Branch)).Holds);
        last = (time, branch);
    }

    // NaN, where a side is undefined, is a branch of its own.
    private double BranchAt(double time)
    {
        bounds.Evaluate(time);
        return Arithmetic.Apply(op.IsComparison() ? op : Op.Less, bounds.Value(Left), bounds.Value(Right));
    }
}

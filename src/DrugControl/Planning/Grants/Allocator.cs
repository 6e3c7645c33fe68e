using DrugControl.Planning.Evaluation;

namespace DrugControl.Planning.Grants;

/// <summary>
/// Moves one place's grants by sequential separable programming. A sweep measures response curves around the present amounts,
/// OR-Tools allocates the money by them, and the true dynamics judge the result. Not for sharing between threads.
/// </summary>
internal sealed class Allocator
{
    /// <summary>Knots lie on each side of the centre at its radius, and then again and again this many times nearer.</summary>
    public const double KnotRatio = 3;

    private const int KnotsEachSide = 4, MostMoves = 40;

    // A promise of this share of the gain so far is not worth another move, once knots lie within so many steps or a third of the scale.
    private const double Settled = 2e-5, FineRadius = 3;

    // In steps. The slope of a shorter segment would be mostly rounding.
    private const double LeastSegment = 1e-3, LeastRadius = 0.1;

    private readonly ScheduleProblem problem;
    private readonly ScheduleSpace space;
    private readonly CostateSweep sweep;
    private readonly double idleScore;

    public Allocator(ScheduleProblem problem)
    {
        (this.problem, space, sweep) = (problem, problem.Space, new CostateSweep(problem));
        (Scale, Thrift) = (space.Grants!.ScaleIn(problem.Accuracy.Grid.PlaceIndex), StepCosts.For(problem));
        idleScore = problem.Score(sweep.Judge(Allocation.StepsOf(space, space.Idle())).Outcome);
    }

    /// <inheritdoc cref="GrantLadder.ScaleIn"/>
    public double Scale { get; }

    public StepCosts Thrift { get; }

    /// <summary>With the prices that the problem itself puts on its rows.</summary>
    public Allocation Judge(double[] steps, bool paysSetup = true) => sweep.Judge(steps, paysSetup) with
    {
        Prices = [.. Enumerable.Range(0, problem.Width).Select(
            r => problem.Target?.Count(row => row == r) ?? problem.Prices.ElementAtOrDefault(r))],
    };

    public double Score(Allocation allocation) => problem.Score(allocation.Outcome) + (Thrift.Thrift * allocation.Steps.Sum());

    /// <summary>Lower is better. Real amounts settle on a limit only to within <paramref name="allowance"/> of its size.</summary>
    public (double Violation, double Score) Rank(Allocation allocation, double allowance = 0) =>
        (problem.Violation(allocation.Outcome) is var violation && violation > allowance ? violation : 0, Score(allocation));

    /// <summary>How far the score is from that of doing nothing; above 0.</summary>
    public double GainOf(Allocation allocation) => Math.Abs(idleScore - problem.Score(allocation.Outcome)) is var gain && double.IsFinite(gain)
        ? gain + (Thrift.Thrift * Scale)
        : problem.Accuracy.Gain;

    /// <summary>Curves on whole steps within the radius of each cell, and at no grant.</summary>
    public ResponseCurves MeasureWhole(Allocation centre, Func<int, double> radius)
    {
        return sweep.Measure(centre, [.. centre.Steps.Select((steps, cell) => space.Levels[cell].Length == 1 ? [steps] : Whole(steps, cell))]);

        double[] Whole(double steps, int cell)
        {
            double[] wanted = [.. Around(steps, radius(cell)).Select(knot => Math.Round(knot)), Math.Floor(steps), Math.Ceiling(steps)];
            return Knots(cell, wanted, LeastOf(cell), withZero: true);
        }
    }

    public double LeastOf(int cell) => space.Grants!.Least(space.Programmes[cell / space.Periods]);

    /// <summary>
    /// Moves among real amounts while that helps, by an exact penalty on the limits (Han, 1977). The cells that are funded stay so,
    /// unless the rules are lifted.
    /// </summary>
    public Allocation Descend(Allocation centre, Freedom freedom, double radius)
    {
        (StepCosts extra, bool keepsRules) = (Thrift, freedom != Freedom.Relaxed);
        var weights = new double[problem.Width];
        ResponseCurves? curves = null;
        for (int i = 0; i < MostMoves && double.IsFinite(centre.Outcome[0]); i++)
        {
            curves ??= sweep.Measure(centre, [.. centre.Steps.Select(KnotsOf)]);
            if (AllocationProgramme.Solve(problem, curves, freedom, cell => keepsRules ? LeastOf(cell) : 0, extra) is not { } proposal)
                break;
            weights = [.. weights.Zip(proposal.Prices, (old, price) => Math.Max(2 * price, old / 2))];
            Allocation next = sweep.Judge(proposal.Steps, keepsRules) with { Prices = proposal.Prices };
            double now = Merit(centre), promised = now - Merit(proposal), length = Allocation.SquaredDistance(centre.Steps, next.Steps);
            double longest = next.Steps.Zip(centre.Steps, (a, b) => Math.Abs(a - b)).Max();
            (bool isSettled, bool isTaken) = (!(promised > Settled * GainOf(centre)), Merit(next) < now);
            extra = length > 0 ? extra.After(isTaken, Merit(next) - now + promised, promised, length) : extra;
            centre = isTaken ? next : centre with { Prices = proposal.Prices };
            if (isSettled && radius <= Math.Max(FineRadius, Scale / KnotRatio))
                break;
            if (isTaken || isSettled || longest < radius / KnotRatio)
                (curves, radius) =
                    (null, Math.Max(LeastRadius, Math.Clamp(2 * longest, radius / KnotRatio, isSettled ? radius / KnotRatio : 2 * radius)));
        }

        return centre;

        double[] KnotsOf(double steps, int cell) => space.Levels[cell].Length == 1 || (keepsRules && steps == 0)
            ? [steps]
            : Knots(cell, [.. Around(steps, radius)], keepsRules ? LeastOf(cell) : 0, withZero: false);

        double Merit(Allocation allocation) => Score(allocation)
            + Enumerable.Range(1, problem.Width - 1).Sum(r => weights[r] * Math.Max(0, allocation.Outcome[r] - problem.UpperBounds[r]));
    }

    private static IEnumerable<double> Around(double steps, double radius)
    {
        yield return steps;
        for (int i = 0; i < KnotsEachSide; i++, radius /= KnotRatio)
        {
            yield return steps - radius;
            yield return steps + radius;
        }
    }

    private double[] Knots(int cell, double[] wanted, double least, bool withZero)
    {
        Array.Sort(wanted);
        List<double> knots = withZero ? [0] : [];
        foreach (double amount in wanted)
        {
            double knot = Math.Clamp(amount, least, space.Levels[cell].Length - 1);
            if (knots.Count == 0 || knot > knots[^1] + LeastSegment)
                knots.Add(knot);
        }

        return [.. knots];
    }
}

using DrugControl.Control.Sweeps;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>
/// The classical sweep, with prices for its limits and Anderson acceleration. It needs only first derivatives, so its work grows in
/// proportion to the model, where a Riccati sweep's grows with the cube. It suits a Hamiltonian that curves upwards in every control,
/// and gives up on the rest, leaving them to <see cref="BarrierMethod"/>.
/// </summary>
internal sealed class AcceleratedSweep
{
    private const int LeastStates = 16, MostRows = 64, MostIterations = 150, MostPriceRounds = 40, MostRefreshes = 8;

    // The curvatures and row slopes only steer the steps, so they are renewed only when a control has moved this far.
    private const double StaleDistance = 0.2;

    // Prices are adjusted until a round changes them by this share of what the first did. The next sweep corrects the rest.
    private const double PricesSettled = 1e-3;

    private readonly Transcription nlp;
    private readonly int count, rows;
    private readonly double[] gradient, curvature, metric;
    private readonly double[][] rowSlopes;
    private double damping = 1;

    public AcceleratedSweep(Transcription nlp)
    {
        (this.nlp, count, rows) = (nlp, nlp.Slots.Length, nlp.Rows.Length);
        (gradient, curvature, metric) = (new double[count], new double[count], new double[count + rows]);
        rowSlopes = [.. nlp.Rows.Select(_ => new double[count])];
    }

    public int Iterations { get; private set; }

    /// <summary>As for <see cref="BarrierMethod.Gap"/>.</summary>
    public double Gap { get; private set; }

    public static bool Suits(ControlProblem problem) =>
        problem.Formulas is { States: >= LeastStates, Corners: null } && problem.Limits.Count <= MostRows
            && !problem.Limits.Exists(limit => limit.IsPath);

    /// <summary>Starts from the transcription's controls and multipliers, and leaves the answer there. False if it gave up.</summary>
    public bool Solve(bool isCold, Accuracy accuracy, CancellationToken cancellation)
    {
        // Where the objective ignores cost, the Hamiltonian has no curvature until the budgets have a price.
        for (int row = 0; row < rows && nlp.Problem.Weights.Cost == 0 && isCold; row++)
            nlp.Multipliers[row] = nlp.RowLimits[row] is { IsMoney: true, Relation: Relation.AtMost } ? nlp.RowWeights[row] : 0;

        // The variables, then the multipliers.
        double[] point = [.. nlp.Variables(), .. nlp.Multipliers], anchor = [], best = point;
        var mixer = new AndersonMixer(metric);
        double least = double.PositiveInfinity;
        for (int refreshes = 0; Iterations < MostIterations; Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Sweep(point))
                return false;
            if (IsConverged(point, accuracy))
                return true;
            if (anchor.Length == 0 || (refreshes < MostRefreshes && Distance(point, anchor) > StaleDistance))
            {
                if (!Refresh())
                    return false;
                (anchor, least, refreshes) = (point, double.PositiveInfinity, refreshes + 1);
                mixer.Forget();
            }

            double[] target = Minimise(point);
            double size = mixer.Remember(point, target);
            if (size > 10 * least)
            {
                (point, least, damping) = (best, double.PositiveInfinity, 2 * damping);
                mixer.Forget();
                continue;
            }

            (least, best) = size < least ? (size, point) : (least, best);
            point = Confine(mixer.Next(), target);
        }

        return false;
    }

    private bool Sweep(double[] point)
    {
        nlp.SetVariables(point);
        Array.Copy(point, count, nlp.Multipliers, 0, rows);
        if (!nlp.Evaluate())
            return false;
        nlp.Differentiate(nlp.Problem.Weights, gradient);
        return true;
    }

    private bool IsConverged(double[] point, Accuracy accuracy)
    {
        double gap = 0, worst = 0;
        for (int i = 0; i < count; i++)
            gap += gradient[i] * (gradient[i] > 0 ? point[i] : point[i] - 1);
        for (int row = 0; row < rows; row++)
        {
            gap += Math.Abs(nlp.Multipliers[row] * nlp.Rows[row]);
            worst = Math.Max(worst, nlp.RowLimits[row].Breach(nlp.Rows[row]));
        }

        Gap = gap;
        return gap <= accuracy.GapFor(nlp.Objective, 0) && worst <= accuracy.Residual;
    }

    private double Distance(double[] a, double[] b)
    {
        double distance = 0;
        for (int i = 0; i < count; i++)
            distance = Math.Max(distance, Math.Abs(a[i] - b[i]));
        return distance;
    }

    private bool Refresh()
    {
        ControlProblem problem = nlp.Problem;
        Hamiltonian[] places = [.. nlp.Sweeps.Select((_, place) => new Hamiltonian(nlp, place))];
        for (int i = 0; i < count; i++)
        {
            (int place, int point, int control) = nlp.Locate(i);
            places[place].MoveTo(point, nlp.Mesh.StageAt(point));
            double time = nlp.Weights[i] / nlp.Mesh.Relevance(point) * problem.Places * problem.Scenario.Horizon;
            metric[i] = curvature[i] = places[place].Bend(control) * time * nlp.Ranges[i] * nlp.Ranges[i];
            if (!(curvature[i] > 0))
                return false;
        }

        double[] multipliers = [.. nlp.Multipliers];
        for (int row = 0; row < rows; row++)
        {
            Array.Clear(nlp.Multipliers);
            nlp.Multipliers[row] = 1;
            nlp.Differentiate(default, rowSlopes[row]);
            metric[count + row] = 0;
            for (int i = 0; i < count; i++)
                metric[count + row] += rowSlopes[row][i] * rowSlopes[row][i] / curvature[i];
        }

        multipliers.CopyTo(nlp.Multipliers, 0);
        return Array.TrueForAll(metric, double.IsFinite);
    }

    /// <summary>Minimises each control's parabola within its bounds, while adjusting each price in turn until its row would be kept.</summary>
    private double[] Minimise(double[] point)
    {
        double[] target = [.. point];
        for (int i = 0; i < count; i++)
            target[i] -= gradient[i] / (damping * curvature[i]);
        double first = 0;
        for (int round = 0; round < MostPriceRounds; round++)
        {
            double change = 0;
            for (int row = 0; row < rows; row++)
                change = Math.Max(change, AdjustPrice(row, point, target));
            first = Math.Max(first, change);
            if (change <= PricesSettled * first)
                break;
        }

        for (int i = 0; i < count; i++)
            target[i] = Math.Clamp(target[i], 0, 1);
        return target;
    }

    private double AdjustPrice(int row, double[] point, double[] target)
    {
        double[] slopes = rowSlopes[row];
        double value = nlp.Rows[row], response = 0.05 * metric[count + row];
        for (int i = 0; i < count; i++)
        {
            value += slopes[i] * (Math.Clamp(target[i], 0, 1) - point[i]);
            response += target[i] is > 0 and < 1 ? slopes[i] * slopes[i] / curvature[i] : 0;
        }

        double change = response > 0 ? damping * value / response : 0;
        change = nlp.RowLimits[row].Relation == Relation.Exactly ? change : Math.Max(change, -target[count + row]);
        target[count + row] += change;
        for (int i = 0; i < count && change != 0; i++)
            target[i] -= change * slopes[i] / (damping * curvature[i]);
        return Math.Abs(change) * response;
    }

    /// <summary>Keeps a mixture within the bounds, and exactly on those that the plain step rests on.</summary>
    private double[] Confine(double[] mixture, double[] target)
    {
        for (int i = 0; i < count; i++)
            mixture[i] = target[i] is 0 or 1 ? target[i] : Math.Clamp(mixture[i], 0, 1);
        for (int i = count; i < mixture.Length; i++)
        {
            if (nlp.RowLimits[i - count].Relation != Relation.Exactly)
                mixture[i] = target[i] == 0 ? 0 : Math.Max(0, mixture[i]);
        }

        return mixture;
    }
}

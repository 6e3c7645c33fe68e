using DrugControl.Control.Sweeps;
using DrugControl.Modeling;

namespace DrugControl.Control.Solvers;

/// <summary>
/// The slacks and duals of an interior-point method, which all stay above 0. They come in four runs: each variable's distance from
/// 0, its distance from 1, each row's room, and each row's breach, with row + room - breach = 0 at a solution. A breach is allowed
/// at a steep price, so that there is always a solution, and limits that cannot be met show as breaches that remain.
/// </summary>
internal sealed class BarrierPoint
{
    // Budgets are dearer to breach than constraints, so that where the two conflict it is the constraint that gives way.
    private const double MoneyPriority = 30;

    // A product this small is folded into the logarithms before the next factor can underflow it.
    private const double NearUnderflow = 1e-200;

    private readonly Transcription nlp;

    public BarrierPoint(Transcription nlp, double penalty)
    {
        this.nlp = nlp;
        (Variables, Rows) = (nlp.Slots.Length, nlp.Rows.Length);
        int count = 2 * (Variables + Rows);
        (Slacks, Duals, Weights, Prices) = (new double[count], new double[count], new double[count], new double[count]);
        nlp.Weights.CopyTo(Weights, 0);
        nlp.Weights.CopyTo(Weights, Variables);
        nlp.RowWeights.CopyTo(Weights, Room);
        nlp.RowWeights.CopyTo(Weights, Breach);
        foreach (double weight in Weights)
            TotalWeight += weight;
        for (int row = 0; row < Rows; row++)
        {
            Limit limit = nlp.RowLimits[row];
            Prices[Breach + row] = PriceOfBreach(limit, penalty);
            Prices[Room + row] = limit.Relation == Relation.Exactly ? Prices[Breach + row] : 0;
        }
    }

    public int Variables { get; }

    public int Rows { get; }

    /// <summary>Where the rows' rooms start.</summary>
    public int Room => 2 * Variables;

    /// <summary>Where the rows' breaches start.</summary>
    public int Breach => Room + Rows;

    public double[] Slacks { get; }

    public double[] Duals { get; }

    /// <summary>Each slack's share of the barrier, which makes the method behave alike on every mesh.</summary>
    public double[] Weights { get; }

    public double TotalWeight { get; }

    /// <summary>What a unit of each slack adds to the objective.</summary>
    public double[] Prices { get; }

    public static double PriceOfBreach(Limit limit, double penalty) =>
        limit.IsMoney && limit.Relation == Relation.AtMost ? MoneyPriority * penalty : penalty;

    /// <summary>Moves the variables just far enough inside their bounds for this barrier: the harder they press, the less.</summary>
    public void PlaceVariables(double[] gradient, double barrier)
    {
        double[] variables = nlp.Variables();
        for (int i = 0; i < Variables; i++)
        {
            double press = gradient[i] / Weights[i];
            Slacks[i] = Math.Clamp(variables[i], Clearance(press, barrier), 1 - Clearance(-press, barrier));
            Slacks[Variables + i] = 1 - Slacks[i];
        }

        CentreBounds(barrier);
        nlp.SetVariables(Slacks);
    }

    /// <summary>Starts each row from its value and its last multiplier, leaving any breach for the Newton steps to remove.</summary>
    public void PlaceRows(double barrier, double penalty)
    {
        for (int row = 0; row < Rows; row++)
        {
            double weight = Weights[Room + row], product = barrier * weight, y = nlp.Multipliers[row];
            if (Math.Abs(y) > 0.5 * penalty)
            {
                CentreRow(row, product);
            }
            else if (Prices[Room + row] > 0)
            {
                SetRow(row, y, product / (Prices[Room + row] + y), product / (Prices[Breach + row] - y));
            }
            else
            {
                double room = Math.Max(-nlp.Rows[row], product / (Math.Max(y, 0) + (weight * Math.Sqrt(barrier))));
                y = Math.Max(y, product / room);
                SetRow(row, y, room, product / (Prices[Breach + row] - y));
            }
        }
    }

    /// <summary>Gives every row the room and breach that are best for its value, which leaves no residual, and centres all duals.</summary>
    public void Centre(double barrier)
    {
        CentreBounds(barrier);
        for (int row = 0; row < Rows; row++)
            CentreRow(row, barrier * Weights[Room + row]);
    }

    /// <summary>
    /// A root's slope grows without limit as its control nears a bound, and its curvature faster still. A dual that lagged behind
    /// would leave that curvature uncancelled, and the damping that it calls for would stall every other control.
    /// </summary>
    public void KeepUpWithRoots(double[] gradient)
    {
        for (int i = 0; i < Variables && nlp.Problem.Formulas.HasRoots; i++)
        {
            int pressed = gradient[i] > 0 ? i : Variables + i;
            if (nlp.IsUnderRoot(i) && Slacks[pressed] < 0.5)
                Duals[pressed] = Math.Max(Duals[pressed], Math.Abs(gradient[i]));
        }
    }

    public double Residual(double[] slacks, int row) => nlp.Rows[row] + slacks[Room + row] - slacks[Breach + row];

    /// <summary>The objective with the breaches' price and the barrier, and the sum of the residuals, at the last evaluation.</summary>
    public (double Value, double Residual) Merit(double[] slacks, double barrier)
    {
        // Neighbours share a weight, so one logarithm serves for the product of several.
        double logs = 0, product = 1, value = nlp.Objective, residual = 0;
        for (int i = 0; i < Variables; i++)
        {
            product *= slacks[i] * slacks[Variables + i];
            if (i + 1 == Variables || Weights[i + 1] != Weights[i] || product < NearUnderflow)
                (logs, product) = (logs + (Weights[i] * Math.Log(product)), 1);
        }

        for (int row = 0; row < Rows; row++)
        {
            double room = slacks[Room + row], breach = slacks[Breach + row];
            logs += Weights[Room + row] * Math.Log(room * breach);
            value += (Prices[Room + row] * room) + (Prices[Breach + row] * breach);
            residual += Math.Abs(Residual(slacks, row));
        }

        return (value - (barrier * logs), residual);
    }

    private static double Clearance(double press, double barrier)
    {
        press = press > 0 ? press : 0;
        return 2 * barrier / (press + Math.Sqrt((press * press) + (400 * barrier)));
    }

    private void CentreBounds(double barrier)
    {
        for (int i = 0; i < Room; i++)
            Duals[i] = barrier * Weights[i] / Slacks[i];
    }

    // Solves breach - room = value and product/room + product/breach = the sum of the two prices.
    private void CentreRow(int row, double product)
    {
        double value = nlp.Rows[row], half = product / (Prices[Room + row] + Prices[Breach + row]);
        double lesser = half + (half * half / (Math.Sqrt((value * value / 4) + (half * half)) + (Math.Abs(value) / 2)));
        (double room, double breach) = value > 0 ? (lesser, lesser + value) : (lesser - value, lesser);
        (Slacks[Room + row], Slacks[Breach + row], Duals[Room + row], Duals[Breach + row]) = (room, breach, product / room, product / breach);
        nlp.Multipliers[row] = Duals[Room + row] - Prices[Room + row];
    }

    private void SetRow(int row, double multiplier, double room, double breach)
    {
        nlp.Multipliers[row] = multiplier;
        (Slacks[Room + row], Slacks[Breach + row]) = (room, breach);
        (Duals[Room + row], Duals[Breach + row]) = (Prices[Room + row] + multiplier, Prices[Breach + row] - multiplier);
    }
}

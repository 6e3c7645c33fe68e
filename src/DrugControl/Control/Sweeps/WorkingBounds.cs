using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// A trust region on the controls, for bounds that are far wider than the answer. Starts, barriers and tolerances all go by a
/// control's range, so the solver works within a radius of the level nearest 0, which follows the answer until it does not bind.
/// </summary>
internal sealed class WorkingBounds
{
    // A level is beyond use if at the start it multiplies the running objective, or passes the budget's rate, this many times,
    // or if it would turn the compartments over this many times in the horizon.
    private const double MostCost = 300, MostTurnover = 3000;

    // A radius changes by this factor. It grows when the answer takes up the first share of it, and shrinks below the second.
    private const double Headroom = 30, Crowded = 0.5, Sparse = 1e-3;
    // A compartment that starts empty is tried with this share of all the people.
    private const double FirstArrivals = 1e-3;

    // A model that starts with fewer people than this shows nothing of a control's scale at the start.
    private const double NearlyNobody = 1e-30;
    private const int MostShrinks = 3, MostDecades = 30;

    private readonly Programme[] programmes;
    private readonly double[] anchors, radii;
    private readonly int[] shrinks;

    public WorkingBounds(Scenario scenario)
    {
        programmes = [.. scenario.Programmes];
        anchors = Array.ConvertAll(programmes, programme => Math.Clamp(0, programme.Min, programme.Max));
        (radii, shrinks) = (new double[programmes.Length], new int[programmes.Length]);
        for (int j = 0; j < radii.Length; j++)
            radii[j] = Widest(j);
    }

    public double Low(int control) => Math.Max(programmes[control].Min, anchors[control] - radii[control]);

    public double High(int control) => Math.Min(programmes[control].Max, anchors[control] + radii[control]);

    /// <summary>Narrows each control, by tens, until its effect at the start is within reason.</summary>
    public void FitToStart(ControlFormulas formulas, double[] parameters, double[] initial)
    {
        Scenario scenario = formulas.System.Scenario;
        double people = initial.Sum(Math.Abs);
        if (people < NearlyNobody)
            return;
        double[] inputs = [.. initial.Select(size => Math.Abs(size) < Rounding.Relative * people ? FirstArrivals * people : size),
            .. anchors, scenario.StartTime];
        double[] idle = new double[formulas.Running.Count], active = new double[idle.Length];
        formulas.Running.Values.Evaluate(inputs, parameters, idle);
        double reference = Math.Abs(Objective(idle)), allowance = (scenario.Budget.Available ?? 0) / scenario.Horizon;
        for (int j = 0; j < radii.Length; j++)
        {
            int decades = 0;
            for (; decades < MostDecades && IsExcessive(j); decades++)
                radii[j] /= 10;

            // What no level cures is not the level's doing.
            radii[j] = decades == MostDecades ? Widest(j) : radii[j];
            inputs[formulas.States + j] = anchors[j];
        }

        double Objective(double[] rates) => scenario.Objective.Of(rates[formulas.Burden], rates[formulas.Spend] + rates[formulas.OtherCost]);

        bool IsExcessive(int j)
        {
            inputs[formulas.States + j] = High(j) - anchors[j] >= anchors[j] - Low(j) ? High(j) : Low(j);
            formulas.Running.Values.Evaluate(inputs, parameters, active);
            double turnover = 0;
            for (int i = 0; i < formulas.States; i++)
                turnover += Math.Abs(active[i] - idle[i]) * scenario.Horizon;
            return (people > 0 && turnover > MostTurnover * people)
                || (reference > 0 && Objective(active) - Objective(idle) > MostCost * reference)
                || (allowance > 0 && active[formulas.Spend] - idle[formulas.Spend] > MostCost * allowance);
        }
    }

    /// <summary>Makes room for the levels of a policy.</summary>
    public void Include(Policy policy)
    {
        foreach (PolicyPiece piece in policy.Pieces)
        {
            for (int j = 0; j < radii.Length; j++)
            {
                double farthest = Math.Max(Math.Abs(piece.Start[j] - anchors[j]), Math.Abs(piece.End[j] - anchors[j]));
                radii[j] = Math.Max(radii[j], Math.Min(Widest(j), 2 * farthest / Crowded));
            }
        }
    }

    /// <summary>Follows the transcription's controls. True if any radius changed.</summary>
    public bool Follow(Transcription nlp)
    {
        var sizes = new double[radii.Length];
        foreach (int slot in nlp.Slots)
            sizes[slot % radii.Length] = Math.Max(sizes[slot % radii.Length], Math.Abs(nlp.Controls[slot] - anchors[slot % radii.Length]));
        bool changed = false;
        for (int j = 0; j < radii.Length; j++)
        {
            double before = radii[j];
            if (sizes[j] > Crowded * before && before < Widest(j))
                (radii[j], shrinks[j]) = (Math.Min(Widest(j), Headroom * before), MostShrinks);
            else if (sizes[j] < Sparse * before && sizes[j] > nlp.Problem.OffZero(0) && shrinks[j] < MostShrinks)
                (radii[j], shrinks[j]) = (Headroom * Math.Max(sizes[j], Sparse * Sparse * before), shrinks[j] + 1);
            changed |= radii[j] != before;
        }

        return changed;
    }

    private double Widest(int control) => Math.Max(programmes[control].Max - anchors[control], anchors[control] - programmes[control].Min);
}

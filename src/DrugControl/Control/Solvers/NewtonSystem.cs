using DrugControl.Control.Sweeps;
using DrugControl.Numerics;

namespace DrugControl.Control.Solvers;

/// <summary>
/// Solves (H + D)·step + Jᵀ·change = -gradient and J·step - softness·change = -gap, for the step in the variables and the change in
/// the multipliers. Each place is swept on its own; rows that regions share are settled by a Schur complement.
/// </summary>
internal sealed class NewtonSystem
{
    private const double FirstShift = 1e-4, LeastShift = 1e-12, MostShift = 1e14;

    private readonly Transcription nlp;
    private readonly double[] diagonal, pull, steps, stiffness, forces;
    private readonly SharedRows? shared;
    private double lastShift;

    public NewtonSystem(Transcription nlp)
    {
        this.nlp = nlp;
        Places = new Riccati[nlp.Sweeps.Length];
        for (int r = 0; r < Places.Length; r++)
            Places[r] = new Riccati(nlp.Problem, nlp.Mesh, nlp.Sweeps[r]);
        int controls = nlp.Controls.Length, rows = nlp.Rows.Length;
        (diagonal, pull, steps) = (new double[controls], new double[controls], new double[controls]);
        (stiffness, forces, RowChanges) = (new double[rows], new double[rows], new double[rows]);
        diagonal.AsSpan().Fill(double.PositiveInfinity);
        shared = Array.Exists(nlp.RowLimits, limit => limit.Place is null) ? new SharedRows(nlp, Places) : null;
    }

    public Riccati[] Places { get; }

    /// <summary>J·step, for the last solution.</summary>
    public double[] RowChanges { get; }

    /// <summary>What the last factoring had to add to the curvature to make it positive: 0 where the problem is locally convex.</summary>
    public double Shift { get; private set; }

    /// <summary>False if no shift helps, which means that the derivatives are not numbers.</summary>
    public bool Factor(double[] barrier, double[] softness, double leastShift)
    {
        for (int row = 0; row < softness.Length; row++)
            stiffness[row] = 1 / softness[row];
        for (Shift = leastShift; !FactorPlaces(barrier); Shift = NextShift())
        {
            if (Shift > MostShift)
                return false;
        }

        lastShift = Shift > leastShift ? Shift : lastShift;
        if (Shift > leastShift && Places.Length > 1)
        {
            // Among many places, a shift that only just suffices leaves one nearly singular, and its huge step would stall them all.
            Shift *= 2;
            if (!FactorPlaces(barrier))
                return false;
        }

        return shared?.Factor(softness, steps) ?? true;
    }

    public void Solve(double[] gradient, double[] gaps, double[] step, double[] change)
    {
        for (int i = 0; i < gradient.Length; i++)
            pull[nlp.Slots[i]] = gradient[i] / nlp.Ranges[i];
        for (int row = 0; row < gaps.Length; row++)
            forces[row] = nlp.RowLimits[row].Place is null ? 0 : gaps[row] * stiffness[row];
        Sweep();
        if (shared is not null)
        {
            shared.Settle(RowChanges, gaps, forces);
            Sweep();
        }

        for (int i = 0; i < step.Length; i++)
            step[i] = steps[nlp.Slots[i]] / nlp.Ranges[i];
        for (int row = 0; row < change.Length; row++)
            change[row] = nlp.RowLimits[row].Place is null ? forces[row] : (RowChanges[row] + gaps[row]) * stiffness[row];
    }

    private bool FactorPlaces(double[] barrier)
    {
        for (int i = 0; i < barrier.Length; i++)
            diagonal[nlp.Slots[i]] = (barrier[i] + (Shift * nlp.Weights[i])) / (nlp.Ranges[i] * nlp.Ranges[i]);
        bool isPositive = true;
        Cores.For(Places.Length, r =>
        {
            if (isPositive && !Places[r].Factor(nlp.Block(diagonal, r), stiffness))
                isPositive = false;
        });
        return isPositive;
    }

    private double NextShift() =>
        Shift > 0 ? Shift * (lastShift == 0 ? 30 : 6) : lastShift == 0 ? FirstShift : Math.Max(LeastShift, lastShift / 4);

    private void Sweep()
    {
        Cores.For(Places.Length, r => Places[r].Solve(nlp.Block(pull, r), forces, nlp.Block(steps, r)));
        Array.Clear(RowChanges);
        for (int r = 0; r < Places.Length; r++)
        {
            Term[] terms = nlp.Sweeps[r].Terms;
            for (int t = 0; t < terms.Length; t++)
                RowChanges[terms[t].Row] += Places[r].TermChanges[t];
        }
    }
}

using DrugControl.Expressions;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>Finds the equilibrium in which nobody uses drugs, under any conditions. Safe to share between threads.</summary>
internal sealed class DrugFreeState
{
    // A net rate below this share of its gross flows is rounding.
    private const double RateRounding = 1e-12;

    // Rebalancing meets each total closely but not exactly; the population is kept if it is within this share.
    private const double TotalTolerance = 1e-9;

    // Stands in for the population of a model that starts empty.
    private const double LeastSize = 1e-300;

    private readonly FrozenModel model;
    private readonly int[] others, neverUsed;
    private readonly double[][] likelyLaws, wholeLaws;
    private readonly bool needsOthers;

    public DrugFreeState(FrozenModel model, Expr newUse)
    {
        this.model = model;
        others = [.. model.Active.Except(model.Use)];
        neverUsed = FindNeverUsed(newUse, out needsOthers);
        likelyLaws = ConservationLaws.Find(model, model.Given, others);
        wholeLaws = likelyLaws.Length > 1 ? ConservationLaws.Find(model, model.Given, model.Active) : [];
    }

    /// <summary>The compartments of those who do not use drugs.</summary>
    public int[] Others => others;

    /// <summary>Null if none was found, and then <paramref name="whyNot"/> says so in a sentence.</summary>
    public double[]? Find(Conditions conditions, out string? whyNot)
    {
        var system = new SteadySystem(model, conditions, others, Start(conditions), likelyLaws);
        double[]? state = system.Solve(system.Origin);
        if (state is null || IsEmpty(state) || system.Repels(state))
        {
            // Those who start without contact leave this system, so where it ends is then nothing that the model does.
            string? leak = SpontaneousUse(system.Origin, conditions.Constants);
            LongRun run =
                LongRun.From(system, system.Origin, (_, _, _, _, after, _) => leak ??= SpontaneousUse(after, conditions.Constants));
            bool isGone = run.Fate == Fate.DiesOut || IsEmpty(run.State);
            whyNot = run.Fate switch
            {
                Fate.Settles when !isGone => null,
                _ when leak is not null => leak,
                Fate.Grows => $"Without drug use {model.Model.StateNames[others.MaxBy(i => run.State[i])]} grows without limit, "
                    + "so no drug-free equilibrium was found.",
                Fate.Unsettled => "Without drug use the other compartments were not seen to settle, or their rates are undefined, "
                    + "so no stable drug-free equilibrium was found.",
                _ when needsOthers =>
                    "Without drug use the population dies out from its starting size, so no drug-free equilibrium with anybody in it was found.",
                _ => null,
            };
            if (whyNot is not null)
                return null;
            state = isGone ? new double[model.Size] : run.State;
        }

        whyNot = SpontaneousUse(state, conditions.Constants);
        return whyNot is null ? state : null;
    }

    /// <summary>The same for periodic rates: the drug-free cycle's state at the start. The hint is another place to look from.</summary>
    public double[]? FindCycle(PeriodicFlow flow, double[]? hint, out string? whyNot)
    {
        double[] start = needsOthers ? Start(flow.Conditions) : hint ?? Start(flow.Conditions);
        double[]? state = DrugFreeCycle.Find(flow, start, hint);
        string? leak = null;
        bool GoesOn(double[] now, double[] constants)
        {
            leak = SpontaneousUse(now, constants);
            return leak is null;
        }

        flow.From(state ?? start, 0, (_, _) => [], GoesOn);
        whyNot = leak ?? (state is null ? "No stable drug-free cycle with anybody in it was found, for the periodic rates to act on." : null);
        return whyNot is null ? state : null;
    }

    // Where new use draws on no other compartment, as in a model of those who use drugs alone, there is nobody else to lose.
    private bool IsEmpty(double[] state) => needsOthers && Matrices.Largest(state) == 0;

    private string? SpontaneousUse(double[] state, double[] constants)
    {
        var rates = new double[2 * model.Size];
        model.Rates(state, constants, rates);
        foreach (int i in model.Use)
        {
            string name = model.Model.StateNames[i];
            if (!double.IsFinite(rates[i]))
                return $"The rate of change of {name} is undefined when nobody uses drugs.";
            if (Math.Abs(rates[i]) > RateRounding * rates[model.Size + i])
            {
                return (rates[i] > 0 ? $"Use starts without contact: people enter {name}" : $"{name} falls below 0")
                    + " even when nobody uses drugs, so there is no drug-free equilibrium and no threshold.";
            }
        }

        return null;
    }

    // A closed population can have many drug-free states. R0 is about the one in which nobody has ever used, so everybody is
    // put among those who never have, in their starting proportions.
    private double[] Start(Conditions conditions)
    {
        double total = model.Active.Sum(i => Math.Abs(conditions.Initial[i])), share = neverUsed.Sum(i => Math.Abs(conditions.Initial[i]));
        var start = new double[model.Size];
        foreach (int i in neverUsed)
            start[i] = share > 0 ? Math.Abs(conditions.Initial[i]) * total / share : (total > 0 ? total : 1) / neverUsed.Length;

        // Each closed group, such as a sex or an area, keeps its own total. Totals that cannot all be kept are of no group.
        double[] grouped = [.. start];
        return wholeLaws.Length > 0
            && ScatteredStarts.Conserve(new(model, conditions, model.Active, conditions.Initial, wholeLaws), grouped)
            && Math.Abs(grouped.Sum() - total) <= TotalTolerance * total ? grouped : start;
    }

    private int[] FindNeverUsed(Expr newUse, out bool drawsOnOthers)
    {
        double size = Math.Max(LeastSize, Matrices.Largest(model.Given.Initial));
        double[] constants = model.Given.Constants, rates = new double[2 * model.Size];
        double[] Filled(IEnumerable<int> compartments) =>
            [.. Enumerable.Range(0, model.Size).Select(i => compartments.Contains(i) ? size : 0)];

        double alone = model.Evaluate(newUse, Filled(model.Use), constants);
        int[] atRisk = [.. others.Where(i => model.Evaluate(newUse, Filled([i, .. model.Use]), constants) > alone)];
        drawsOnOthers = others.Length > 0 && !(alone > 0 && atRisk.Length == 0);
        List<int> reached = [.. model.Use];
        for (int count = 0; count < reached.Count;)
        {
            count = reached.Count;
            model.Rates(Filled(reached.Except(atRisk)), constants, rates);
            reached.AddRange([.. others.Except(reached).Where(i => rates[i] > 0)]);
        }

        int[] unreached = [.. others.Except(reached)];
        return unreached.Intersect(atRisk).Any() ? unreached : atRisk.Length > 0 ? [.. unreached.Union(atRisk)] : others;
    }
}

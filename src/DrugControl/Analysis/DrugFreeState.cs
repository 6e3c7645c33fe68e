using DrugControl.Expressions;
using DrugControl.Modeling;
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

    public DrugFreeState(FrozenModel model, Expr newUse)
    {
        this.model = model;
        others = [.. model.Active.Except(model.Use)];
        neverUsed = FindNeverUsed(newUse);
        likelyLaws = ConservationLaws.Find(model, model.Given, others);
        wholeLaws = likelyLaws.Length > 1 ? ConservationLaws.Find(model, model.Given, model.Active) : [];
    }

    /// <summary>Null if there is none, and then <paramref name="whyNot"/> says so in a sentence.</summary>
    public double[]? Find(Conditions conditions, out string? whyNot)
    {
        var system = new SteadySystem(model, conditions, others, Start(conditions), likelyLaws);
        double[]? state = system.Solve(system.Origin);
        if (state is null || IsEmpty(state) || system.Eigenvalues(state) is [{ Real: > 0 }, ..])
        {
            LongRun run = LongRun.From(system, system.Origin);
            whyNot = run.Fate switch
            {
                Fate.Grows => "Without drug use the population grows without limit, so there is no drug-free equilibrium.",
                Fate.Unsettled => "Without drug use the other compartments do not settle, or their rates are undefined, "
                    + "so no stable drug-free equilibrium was found.",
                _ when run.Fate == Fate.DiesOut || IsEmpty(run.State) =>
                    "Without drug use the population dies out, so there is no drug-free equilibrium with anybody in it.",
                _ => null,
            };
            if (whyNot is not null)
                return null;
            state = run.State;
        }

        whyNot = SpontaneousUse(state, conditions);
        return whyNot is null ? state : null;
    }

    // A model of those who use drugs alone has nobody else to lose.
    private bool IsEmpty(double[] state) => others.Length > 0 && Matrices.Largest(state) == 0;

    private string? SpontaneousUse(double[] state, Conditions conditions)
    {
        var rates = new double[2 * model.Size];
        model.Rates(state, conditions.Constants, rates);
        foreach (int i in model.Use)
        {
            string name = model.Model.StateNames[i];
            if (!double.IsFinite(rates[i]))
                return $"The rate of change of {name} is undefined when nobody uses drugs.";
            if (Math.Abs(rates[i]) > RateRounding * rates[model.Size + i])
            {
                return $"Even when nobody uses drugs, {name} changes by {Numbers.Text(rates[i])} a {model.Model.TimeUnit.Name}, "
                    + "so there is no drug-free equilibrium and no threshold.";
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

    private int[] FindNeverUsed(Expr newUse)
    {
        double size = Math.Max(LeastSize, Matrices.Largest(model.Given.Initial));
        double[] constants = model.Given.Constants, rates = new double[2 * model.Size];
        double[] Filled(IEnumerable<int> compartments) =>
            [.. Enumerable.Range(0, model.Size).Select(i => compartments.Contains(i) ? size : 0)];

        double alone = model.Evaluate(newUse, Filled(model.Use), constants);
        int[] atRisk = [.. others.Where(i => model.Evaluate(newUse, Filled([i, .. model.Use]), constants) > alone)];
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

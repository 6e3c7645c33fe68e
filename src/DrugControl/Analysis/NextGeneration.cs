using System.Numerics;
using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>
/// R0 as the spectral radius of F·V⁻¹ (van den Driessche and Watmough, Mathematical Biosciences, 2002), where F is the Jacobian of
/// new use and F − V that of the compartments of use, both at the drug-free equilibrium. Periodic rates get their
/// <see cref="PeriodicThreshold"/>, under the same conditions on F and V. Safe to share between threads.
/// </summary>
internal sealed class NextGeneration
{
    public const string NeverEnds =
        "Apart from the declared new use, drug use does not die out: some never leave it, or new use is missing from 'new'.";

    public const string NotFollowed = "The periodic rates could not be followed over one period: they are undefined, or change too fast.";

    private const string Undeclared = "The model does not say which compartments use drugs. Add a 'reproduction' section to get R0.";
    private const string Broken = ", which breaks the conditions of the next-generation method.";

    // New use below this share of slope times size is rounding.
    private const double NewUseRounding = 1e-13;

    // An entry of a Jacobian below this share of the largest is rounding, and has no sign.
    private const double SlopeRounding = 1e-12;

    // V is as good as singular past this condition number, and inverting it can leave negative entries of that share of the largest.
    private const double MostCondition = 1e13, InverseRounding = 1e-9;

    private readonly FrozenModel model;
    private readonly JacobianKernel? newUseSlopes;
    private readonly Kernel<double>? newUse;
    private readonly DrugFreeState? drugFree;
    private readonly Lazy<TimeTerms>? usualTerms;
    private readonly double? usualPeriod;

    public NextGeneration(FrozenModel model)
    {
        this.model = model;
        if (model.Use.Length == 0)
            return;
        newUse = model.Compile(model.NewUse);
        newUseSlopes = new JacobianKernel(model.NewUse, model.Model.StateNames, model.ConstantNames);
        drugFree = new DrugFreeState(model, Expr.Sum(model.NewUse));
        usualPeriod = model.Timing.Under(model.Given.Constants).Period;
        usualTerms = usualPeriod is { } period ? new(() => new TimeTerms(model.Scenario, model.Dynamics, period)) : null;
    }

    /// <summary>In the first place at the start, with every control at 0.</summary>
    public static ReproductionNumber Of(Scenario scenario)
    {
        var model = new FrozenModel(scenario);
        return new NextGeneration(model).At(model.Given);
    }

    /// <summary>The true threshold where the rates are constant or periodic, and otherwise a snapshot.</summary>
    public ReproductionNumber At(Conditions conditions)
    {
        ReproductionNumber frozen = Frozen(conditions);
        (ReproductionKind kind, double? period) = model.Timing.Under(conditions.Constants);
        if (kind == ReproductionKind.Constant)
            return frozen;
        ReproductionNumber number = drugFree is null ? frozen
            : period is { } length ? OverPeriod(conditions, length, frozen.DrugFree)
            : frozen.WhyNot is null ? frozen
            : frozen with { WhyNot = $"{frozen.WhyNot} That is only a snapshot, with t frozen at {Numbers.Text(conditions.Constants[^1])}." };
        return number with { Kind = kind, Period = period, Snapshot = frozen.Value, DrugFree = frozen.DrugFree };
    }

    /// <summary>With <c>t</c> held still, however the rates vary.</summary>
    public ReproductionNumber Frozen(Conditions conditions)
    {
        if (drugFree is null)
            return new(null, Undeclared);
        if (drugFree.Find(conditions, out string? whyNot) is not { } state)
            return new(null, whyNot);

        (double[] whole, double[] births) = Slopes(state, conditions.Constants);
        string? fault = NoSlope(whole, births) ?? NewUseWithoutUse(state, conditions.Constants, births)
            ?? UnlistedRelapse(whole) ?? WrongSign(whole, births);
        if (fault is not null)
            return new(null, fault, state);
        ReproductionNumber number = Radius(Matrices.Block(whole, model.Size, model.Use), Matrices.Block(births, model.Size, model.Use));
        return number with { DrugFree = state };
    }

    private ReproductionNumber OverPeriod(Conditions conditions, double period, double[]? hint)
    {
        if (TimelineOf(conditions, period) is not { } timeline)
            return new(null, NotFollowed);
        var flow = new PeriodicFlow(model, conditions, drugFree!.Others, period, timeline);
        if (drugFree.FindCycle(flow, hint, out string? fault) is not { } start)
            return new(null, fault);

        // People may fill a compartment in one season and relapse from it in another, so links are gathered over the period.
        var links = new double[model.Size * model.Size];
        bool Holds(double[] state, double[] constants)
        {
            (double[] whole, double[] births) = Slopes(state, constants);
            for (int k = 0; k < links.Length; k++)
                links[k] = Math.Max(links[k], Math.Abs(whole[k]));
            fault = NoSlope(whole, births) ?? NewUseWithoutUse(state, constants, births) ?? WrongSign(whole, births);
            return fault is null;
        }

        double Growth(double factor, PeriodicFlow.AtMoment<bool>? goesOn = null) => PeriodicThreshold.LogRadius(
            flow.From(start, model.Use.Length, (state, constants) => Scaled(state, constants, factor), goesOn), model.Use.Length);

        // An infinite slope stops the integration before its first check.
        double unscaled = Holds(start, [.. conditions.Constants[..^1], model.Scenario.StartTime]) ? Growth(1, Holds) : double.NaN;
        fault ??= UnlistedRelapse(links);
        return fault is null ? PeriodicThreshold.Of(factor => Growth(factor), unscaled) : new(null, fault);
    }

    private Timeline? TimelineOf(Conditions conditions, double period)
    {
        try
        {
            return (period == usualPeriod ? usualTerms!.Value : new TimeTerms(model.Scenario, model.Dynamics, period))
                .Along(conditions.Constants.AsSpan(0, model.Place.Parameters.Length), conditions.Initial);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    // factor·F − V, for the compartments of use.
    private double[] Scaled(double[] state, double[] constants, double factor)
    {
        (double[] whole, double[] births) = Slopes(state, constants);
        for (int k = 0; k < whole.Length; k++)
            whole[k] += (factor - 1) * births[k];
        return Matrices.Block(whole, model.Size, model.Use);
    }

    private (double[] Whole, double[] Births) Slopes(double[] state, double[] constants)
    {
        double[] whole = model.Jacobian.At(state, constants);

        // A tally affects nothing, even if its own slope is infinite.
        for (int k = 0; model.Active.Length < model.Size && k < whole.Length; k++)
            whole[k] = double.IsFinite(whole[k]) || model.Active.Contains(k % model.Size) ? whole[k] : 0;
        return (whole, newUseSlopes!.At(state, constants));
    }

    private string Name(int compartment) => model.Model.StateNames[compartment];

    private string? NoSlope(double[] whole, double[] births)
    {
        if (Matrices.IsFinite(whole) && Matrices.IsFinite(births))
            return null;
        string fault = "The rates have no slope at the drug-free equilibrium" + Broken;
        int steep = model.Use.FirstOrDefault(i => double.IsInfinity(whole[i * (model.Size + 1)]), -1);
        return steep < 0 ? fault
            : $"{fault} Per head, {Name(steep)} {(whole[steep * (model.Size + 1)] > 0 ? "grows" : "falls")} ever faster as it nears 0.";
    }

    private string? NewUseWithoutUse(double[] state, double[] constants, double[] births)
    {
        var terms = new double[model.Size];
        newUse!.Evaluate(state, constants, terms);
        if (!Matrices.IsFinite(terms))
            terms = LimitFromAbove.Of(newUse, state, constants);
        double noise = NewUseRounding * Matrices.Largest(births) * Matrices.Largest(state);
        int at = Array.FindIndex(terms, term => !(Math.Abs(term) <= noise));
        return at < 0 ? null : $"New use in {Name(at)} is not 0 when nobody uses drugs" + Broken;
    }

    // If use fills another compartment that feeds use in turn, the threshold depends on a loop that F and V leave out.
    private string? UnlistedRelapse(double[] whole)
    {
        int size = model.Size;
        double noise = SlopeRounding * Matrices.Largest(whole);
        List<int> reached = [.. model.Use];
        for (int k = 0; k < reached.Count; k++)
        {
            int from = reached[k];
            for (int to = 0; to < size; to++)
            {
                if (Math.Abs(whole[to + (from * size)]) <= noise)
                    continue;
                if (k >= model.Use.Length && model.Use.Contains(to))
                {
                    return $"People relapse from {Name(from)} into {Name(to)}, but {Name(from)} is not among the reproduction "
                        + "compartments. Add it there to get R0.";
                }

                if (!reached.Contains(to))
                    reached.Add(to);
            }
        }

        return null;
    }

    private string? WrongSign(double[] whole, double[] births)
    {
        double noise = SlopeRounding * Math.Max(Matrices.Largest(whole), Matrices.Largest(births));
        foreach (int j in model.Use)
        {
            foreach (int i in model.Use)
            {
                int at = i + (j * model.Size);
                if (births[at] < -noise)
                    return $"New use in {Name(i)} falls as {Name(j)} grows" + Broken;
                if (i != j && whole[at] - births[at] < -noise)
                    return $"The new use declared for {Name(i)} is more than {Name(j)} really adds to it" + Broken;
            }
        }

        return null;
    }

    private ReproductionNumber Radius(double[] jacobian, double[] births)
    {
        int count = model.Use.Length;
        double[] transitions = new double[births.Length], stays = Matrices.Identity(count);
        for (int k = 0; k < transitions.Length; k++)
            transitions[k] = births[k] - jacobian[k];

        // V⁻¹ holds expected times in each compartment, so it has no negative entry, and none beyond what rounding can resolve.
        double fastest = Math.Max(Matrices.Largest(transitions), Matrices.Largest(births));
        if (!Matrices.Solve(transitions, count, stays) || Matrices.Largest(stays) * fastest > MostCondition
            || stays.Min() < -InverseRounding * Matrices.Largest(stays))
            return new(null, NeverEnds);

        // Rows of F that are 0 add only zero eigenvalues.
        int[] entries = [.. Enumerable.Range(0, count).Where(i => Enumerable.Range(0, count).Any(j => births[i + (j * count)] != 0))];
        var generation = new double[entries.Length * entries.Length];
        for (int at = 0; at < generation.Length; at++)
        {
            for (int k = 0; k < count; k++)
                generation[at] += births[entries[at % entries.Length] + (k * count)] * stays[k + (entries[at / entries.Length] * count)];
        }

        return Matrices.Eigenvalues(generation, entries.Length) is { } values
            ? new(values.Select(Complex.Abs).DefaultIfEmpty().Max(), null)
            : new(null, "The eigenvalues of the next-generation matrix could not be computed.");
    }
}

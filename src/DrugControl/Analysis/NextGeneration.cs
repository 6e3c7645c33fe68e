using System.Numerics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>The reproduction number, or in a sentence why there is none; and the drug-free equilibrium, if there is one.</summary>
internal sealed record ReproductionNumber(double? Value, string? WhyNot, double[]? DrugFree = null);

/// <summary>
/// R0 as the spectral radius of F·V⁻¹ (van den Driessche and Watmough, Mathematical Biosciences, 2002), where F is the Jacobian of
/// new use and F − V that of the compartments of use, both at the drug-free equilibrium. Safe to share between threads.
/// </summary>
internal sealed class NextGeneration
{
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

    public NextGeneration(FrozenModel model)
    {
        this.model = model;
        if (model.Model.Reproduction is not { } declared || model.Use.Length == 0)
            return;
        Expr[] terms = [.. model.Model.StateNames.Select(name => model.Model.Expand(declared.NewUse.GetValueOrDefault(name, Expr.Zero)))];
        newUse = model.Compile(terms);
        newUseSlopes = new JacobianKernel(terms, model.Model.StateNames, model.ConstantNames);
        drugFree = new DrugFreeState(model, Expr.Sum(terms));
    }

    /// <summary>In the first place at the start, with every control at 0.</summary>
    public static ReproductionNumber Of(Scenario scenario)
    {
        var model = new FrozenModel(scenario);
        return new NextGeneration(model).At(model.Given);
    }

    public ReproductionNumber At(Conditions conditions)
    {
        if (drugFree is null)
            return new(null, Undeclared);
        if (drugFree.Find(conditions, out string? whyNot) is not { } state)
            return new(null, whyNot);

        double[] whole = model.Jacobian.At(state, conditions.Constants), births = newUseSlopes!.At(state, conditions.Constants);
        if (!Matrices.IsFinite(whole) || !Matrices.IsFinite(births))
            return new(null, "The rates have no slope at the drug-free equilibrium" + Broken, state);
        if ((NewUseWithoutUse(state, conditions, births) ?? UnlistedRelapse(whole) ?? WrongSign(whole, births)) is { } fault)
            return new(null, fault, state);
        ReproductionNumber number = Radius(Matrices.Block(whole, model.Size, model.Use), Matrices.Block(births, model.Size, model.Use));
        return number with { DrugFree = state };
    }

    private string Name(int compartment) => model.Model.StateNames[compartment];

    private string? NewUseWithoutUse(double[] state, Conditions conditions, double[] births)
    {
        var terms = new double[model.Size];
        newUse!.Evaluate(state, conditions.Constants, terms);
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
            return new(null,
                "Apart from the declared new use, drug use does not die out: some never leave it, or new use is missing from 'new'.");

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

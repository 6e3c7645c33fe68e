using System.Runtime.CompilerServices;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>The compiled code behind a <see cref="Run"/>, and where each quantity sits among its outputs.</summary>
internal sealed class RunKernels
{
    private static readonly ConditionalWeakTable<ScenarioSystem, RunKernels> Cache = [];

    private RunKernels(ScenarioSystem system)
    {
        System = system;
        (Model model, Integrands integrands) = (system.Scenario.Model, system.Integrands);
        var rates = new RateList(system);
        (Burden, OtherCost) = (rates.Add(integrands.Burden), rates.Add(integrands.OtherCost));
        (Incidence, Deaths) = (rates.Add(integrands.Incidence), rates.Add(integrands.Deaths));
        (Costs, Reach, Totals) = (rates.Add(integrands.Costs), rates.Add(integrands.Reach), rates.Add(integrands.Totals));

        (Levels, Unused) = (rates.Add(integrands.Levels), rates.Add(integrands.Unused));
        if (system.Grants is { } grants)
            (OtherCash, Used) =
                (rates.Add(new Integrand("other_cost", integrands.OtherCost.Formula * grants.PriceIndex)), rates.Add(integrands.Used));

        // The sums come last, so that a part that is undefined gets the blame before they do.
        (DiscountedBurden, DiscountedCost) = (rates.Add(integrands.DiscountedBurden), rates.Add(integrands.DiscountedCost));
        RateNames = [.. rates.Entries.Select(entry => entry.Name)];

        string[] inputs = [.. system.InputNames, Integrands.Discount.Name, Integrands.Funded.Name];
        Expr[] sides = [.. system.Constraints.SelectMany(c => new[] { c.Left, c.Right })];
        Rates = Kernel.Compile(system.Emptying.Guard(rates.Rates), inputs, system.ParameterNames);
        Expr[] probes = [.. system.IndicatorFormulas(), system.FinalBurden, .. sides, .. integrands.Levels.Select(level => level.Formula)];
        Probes = Kernel.Compile(system.Emptying.Guard(probes), inputs, system.ParameterNames);
        WatchesTime = sides.Append(model.Find(Indicator.Prevalence) ?? Expr.Zero).Any(watched => watched.Symbols().Contains(Expr.TimeName));
    }

    public ScenarioSystem System { get; }

    /// <summary>The compartments' rates, then the integrands. Reads the system's inputs, the discount factor and the funding switch.</summary>
    public Kernel<double> Rates { get; }

    public IReadOnlyList<string> RateNames { get; }

    public int Burden { get; }

    public int OtherCost { get; }

    public int Incidence { get; }

    public int Deaths { get; }

    public int DiscountedBurden { get; }

    public int DiscountedCost { get; }

    public int Costs { get; }

    public int Reach { get; }

    public int Totals { get; }

    /// <summary>This and the next three are there only with grants.</summary>
    public int Levels { get; }

    public int Unused { get; }

    public int Used { get; }

    /// <summary>The other cost at the prices of its day.</summary>
    public int OtherCash { get; }

    /// <summary>The indicators, the final burden, both sides of each constraint and, with grants, each level.</summary>
    public Kernel<double> Probes { get; }

    /// <summary>Whether prevalence or a constraint depends on <c>t</c> itself, and so may turn faster than the compartments do.</summary>
    public bool WatchesTime { get; }

    public List<string> Indicators => System.Indicators;

    public int FinalBurden => Indicators.Count;

    public static RunKernels Of(ScenarioSystem system) => Cache.GetValue(system, s => new RunKernels(s));

    /// <summary>The probe of a constraint's left side; the right side is the next.</summary>
    public int LeftSide(int constraint) => FinalBurden + 1 + (2 * constraint);
}

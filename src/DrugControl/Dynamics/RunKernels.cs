using System.Runtime.CompilerServices;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>The compiled code behind a <see cref="Run"/>, and where each quantity sits among its outputs.</summary>
internal sealed class RunKernels
{
    private static readonly ConditionalWeakTable<ScenarioSystem, RunKernels> Cache = [];

    private readonly List<Expr> rates = [];
    private readonly List<string> rateNames = [];

    private RunKernels(ScenarioSystem system)
    {
        System = system;
        Model model = system.Scenario.Model;
        IReadOnlyList<Programme> programmes = system.Scenario.Programmes;
        for (int i = 0; i < system.StateCount; i++)
            Add(system.Rates[i], $"compartment {model.StateNames[i]}");
        Burden = Add(system.Burden, "the burden");
        OtherCost = Add(system.OtherCost, "other_cost");
        Incidence = Add(model.Find(Indicator.Incidence), Indicator.Incidence);
        Deaths = Add(model.Find(Indicator.Deaths), Indicator.Deaths);
        DiscountedBurden = Add(Expr.Zero, "the burden");
        DiscountedCost = Add(Expr.Zero, "the cost");
        Costs = rates.Count;
        for (int j = 0; j < programmes.Count; j++)
            Add(system.Costs[j], $"the cost of {programmes[j].Name}");
        Reach = rates.Count;
        foreach (Programme programme in programmes)
            Add(model.Expand(programme.Reach ?? Expr.Zero), $"the reach of {programme.Name}");
        Totals = rates.Count;
        foreach (Constraint constraint in system.Constraints)
            Add(constraint.Kind == ConstraintKind.Total ? constraint.Left : null, $"the constraint {constraint.Text}");
        Rates = system.Compile(rates);

        Indicators = [.. Indicator.All.Where(name => model.Find(name) is not null)];
        Probes = system.Compile(
        [
            .. Indicators.Select(name => model.Find(name)!),
            system.FinalBurden,
            .. system.Constraints.SelectMany(c => new[] { c.Left, c.Right }),
        ]);
    }

    public ScenarioSystem System { get; }

    /// <summary>The compartments' rates, then the integrands. From <see cref="Costs"/> on, they stop at the horizon.</summary>
    public Kernel<double> Rates { get; }

    public IReadOnlyList<string> RateNames => rateNames;

    public int Burden { get; }

    public int OtherCost { get; }

    public int Incidence { get; }

    public int Deaths { get; }

    /// <summary>Left at 0 by the kernel, for the caller to fill.</summary>
    public int DiscountedBurden { get; }

    /// <summary>Left at 0 by the kernel, for the caller to fill.</summary>
    public int DiscountedCost { get; }

    public int Costs { get; }

    public int Reach { get; }

    public int Totals { get; }

    /// <summary>The indicators, the final burden, and both sides of each constraint.</summary>
    public Kernel<double> Probes { get; }

    public List<string> Indicators { get; }

    public int FinalBurden => Indicators.Count;

    public static RunKernels Of(ScenarioSystem system) => Cache.GetValue(system, s => new RunKernels(s));

    /// <summary>The probe of a constraint's left side; the right side is the next.</summary>
    public int LeftSide(int constraint) => FinalBurden + 1 + (2 * constraint);

    private int Add(Expr? rate, string name)
    {
        rates.Add(rate ?? Expr.Zero);
        rateNames.Add(name);
        return rates.Count - 1;
    }
}

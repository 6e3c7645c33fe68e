using System.Numerics;
using System.Runtime.CompilerServices;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// The compiled code that runs one draw in each SIMD lane. Kernels read the compartments, the discount factor, the
/// controls, <c>t</c>, and a switch that is 1 until the horizon and 0 after it.
/// </summary>
internal sealed class LaneKernels
{
    private static readonly ConditionalWeakTable<ScenarioSystem, LaneKernels> Cache = [];

    // No name in a file can hold a space.
    private static readonly Expr Discount = Expr.Symbol("discount factor"), Funded = Expr.Symbol("is funded");

    private readonly List<Expr> rates = [];

    private LaneKernels(ScenarioSystem system)
    {
        System = system;
        Scenario scenario = system.Scenario;
        Model model = scenario.Model;
        Expr spend = Funded * Expr.Sum(system.Costs);

        // The discount factor decays like a compartment, which spares an exponential at each stage.
        rates.AddRange([.. system.Rates, -scenario.DiscountRate * Discount]);
        StateCount = rates.Count;
        Burden = Add(Discount * system.Burden);
        Cost = Add(Discount * (spend + system.OtherCost));
        Incidence = Add(model.Find(Indicator.Incidence) ?? Expr.Zero);
        Deaths = Add(model.Find(Indicator.Deaths) ?? Expr.Zero);
        Spend = Add(spend);
        SpendOfLimit = [.. system.SpendLimits.Select(limit => limit.Programme is { } j ? Add(Funded * system.Costs[j]) : Spend)];
        TotalOfConstraint = [.. system.Constraints.Select(c => c.Kind == ConstraintKind.Total ? Add(Funded * c.Left) : -1)];
        Indicators = [.. Indicator.All.Where(name => name != Indicator.Population && model.Find(name) is not null)];

        string[] inputs = [.. model.StateNames, Discount.Name, .. scenario.ControlNames, Expr.TimeName, Funded.Name];
        Rates = Kernel.CompileLanes(rates, inputs, system.ParameterNames);
        Initial = Kernel.CompileLanes([.. model.Compartments.Select(c => model.Expand(c.Initial))], [], system.ParameterNames);
        Probes = Kernel.CompileLanes(
            [
                .. system.Constraints.Select(c => (c.Kind == ConstraintKind.Total ? Expr.Zero : c.Left) - c.Right),
                .. Indicators.Select(name => model.Find(name)!),
                Discount * system.FinalBurden,
            ],
            inputs,
            system.ParameterNames);
    }

    public ScenarioSystem System { get; }

    /// <summary>The rates of the states, then the integrands at the positions below.</summary>
    public Kernel<Vector<double>> Rates { get; }

    /// <summary>The compartments and the discount factor.</summary>
    public int StateCount { get; }

    public int Burden { get; }

    public int Cost { get; }

    public int Incidence { get; }

    public int Deaths { get; }

    public int Spend { get; }

    /// <summary>For each spend limit, the integral of the money that it covers.</summary>
    public int[] SpendOfLimit { get; }

    /// <summary>For each constraint on a total, its integral; -1 for the others.</summary>
    public int[] TotalOfConstraint { get; }

    /// <summary>Each compartment's starting size. Reads parameters alone.</summary>
    public Kernel<Vector<double>> Initial { get; }

    /// <summary>Each constraint's left side (0 for a total) less its right, the indicators, and the discounted final burden.</summary>
    public Kernel<Vector<double>> Probes { get; }

    public List<string> Indicators { get; }

    public static LaneKernels Of(ScenarioSystem system) => Cache.GetValue(system, s => new LaneKernels(s));

    private int Add(Expr integrand)
    {
        rates.Add(integrand);
        return rates.Count - 1;
    }
}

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

    private LaneKernels(ScenarioSystem system)
    {
        System = system;
        (Scenario scenario, Integrands integrands) = (system.Scenario, system.Integrands);
        Model model = scenario.Model;

        // The discount factor decays like a compartment, which spares an exponential at each stage.
        var rates = new RateList(system);
        rates.Add(new Integrand(Integrands.Discount.Name, -scenario.DiscountRate * Integrands.Discount));
        StateCount = rates.Count;
        (Burden, Cost) = (rates.Add(integrands.DiscountedBurden), rates.Add(integrands.DiscountedCost));
        (Incidence, Deaths, Spend) = (rates.Add(integrands.Incidence), rates.Add(integrands.Deaths), rates.Add(integrands.Spend));
        UndiscountedBurden = rates.Add(integrands.Burden);
        SpendOfLimit = [.. system.SpendLimits.Select(limit => limit.Programme is { } j ? rates.Add(integrands.Costs[j]) : Spend)];
        TotalOfConstraint = [.. system.Constraints.Select((c, i) => c.Kind == ConstraintKind.Total ? rates.Add(integrands.Totals[i]) : -1)];

        string[] inputs = [.. model.StateNames, Integrands.Discount.Name, .. scenario.ControlNames, Expr.TimeName, Integrands.Funded.Name];
        Rates = Kernel.CompileLanes(system.Emptying.Guard(rates.Rates), inputs, system.ParameterNames);
        Initial = Kernel.CompileLanes([.. model.Compartments.Select(c => model.Expand(c.Initial))], [], system.ParameterNames);
        Probes = Kernel.CompileLanes(
            system.Emptying.Guard(
            [
                .. system.Constraints.Select(ScenarioSystem.Difference),
                .. system.IndicatorFormulas(),
                Integrands.Discount * system.FinalBurden,
            ]),
            inputs,
            system.ParameterNames);
    }

    public ScenarioSystem System { get; }

    /// <summary>The rates of the states, then the integrands at the positions below.</summary>
    public Kernel<Vector<double>> Rates { get; }

    /// <summary>The compartments and the discount factor.</summary>
    public int StateCount { get; }

    public int Burden { get; }

    /// <summary>Without the final burden.</summary>
    public int UndiscountedBurden { get; }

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

    public List<string> Indicators => System.Indicators;

    public static LaneKernels Of(ScenarioSystem system) => Cache.GetValue(system, s => new LaneKernels(s));
}

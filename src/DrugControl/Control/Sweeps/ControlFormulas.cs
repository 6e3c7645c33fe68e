using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Control.Sweeps;

/// <summary>
/// A scenario's formulas as the sweeps need them. Each corner of a min, max or abs is rounded over a width that is an extra
/// parameter, so that second derivatives exist; the solver narrows the widths until they no longer matter.
/// </summary>
internal sealed class ControlFormulas
{
    private static readonly ConditionalWeakTable<ScenarioSystem, ControlFormulas> Cache = [];

    private readonly List<Expr> corners = [];

    private ControlFormulas(ScenarioSystem system)
    {
        System = system;
        (States, Controls) = (system.StateCount, system.ControlCount);
        // The sweeps weight these by the discount factor and the funding themselves.
        Integrands integrands = system.Integrands;
        List<Expr> running = [.. system.Rates, integrands.Spend.Formula], pointwise = [system.FinalBurden];
        ProgrammeSpend = new int[Controls];
        for (int j = 0; j < Controls; j++)
        {
            if (system.SpendLimits.Any(limit => limit.Programme == j))
                ProgrammeSpend[j] = Append(running, integrands.Costs[j].Formula);
        }

        ConstraintOutput = new int[system.Constraints.Count];
        for (int c = 0; c < ConstraintOutput.Length; c++)
        {
            Constraint constraint = system.Constraints[c];
            ConstraintOutput[c] = constraint.Kind == ConstraintKind.Total
                ? Append(running, integrands.Totals[c].Formula)
                : Append(pointwise, Varies(constraint.Right) ? ScenarioSystem.Difference(constraint) : constraint.Left);
        }

        Burden = Append(running, integrands.Burden.Formula);
        OtherCost = Append(running, integrands.CostBeyondSpend);

        var limiter = new OutflowLimiter(system);
        Expr[] all = limiter.Apply(ExprGraph.Rewrite([.. limiter.RatesThenOutflows(), .. running[States..], .. pointwise], RoundCorner));
        pointwise = [.. all[running.Count..]];
        ConstraintRate = [.. system.Constraints.Select((constraint, c) => IsStateInequality(constraint)
            ? Append(pointwise, Derivatives.Along([pointwise[ConstraintOutput[c]]], Velocity)[0])
            : (int?)null)];
        HashSet<string> underRoots = ExprGraph.NamesUnderRoots(
            [.. system.Rates, .. running[States..], system.FinalBurden, .. system.Constraints.Select(c => c.Left - c.Right)]);
        (HasRoots, IsUnderRoot) = (underRoots.Count > 0, [.. system.Scenario.ControlNames.Select(underRoots.Contains)]);
        string[] parameters = [.. system.ParameterNames, OutflowLimiter.StepName, .. corners.Select((_, i) => WidthName(i))];
        ParameterCount = parameters.Length;
        Running = new SmoothFunctions(all[..running.Count], system.InputNames, parameters, States, Burden);
        Pointwise = new SmoothFunctions(pointwise, system.InputNames, parameters, States, pointwise.Count);
        Corners = corners.Count == 0 ? null : Kernel.Compile(system.Emptying.Guard(corners), system.InputNames, parameters);

        Expr? Velocity(string name) =>
            name == Expr.TimeName ? 1 : system.InputNames.ToList().IndexOf(name) is >= 0 and var i && i < States
                ? all[i].Substitute(symbol => symbol == OutflowLimiter.StepName ? Expr.Zero : null)
                : null;
    }

    public ScenarioSystem System { get; }

    public int States { get; }

    public int Controls { get; }

    /// <summary>The length of a kernel's inputs.</summary>
    public int Inputs => States + Controls + 1;

    /// <summary>The model's parameters, the length of a step, then the corners' widths.</summary>
    public int ParameterCount { get; }

    /// <summary>Where the length of a step stands among the parameters. At 0, no outflow is limited.</summary>
    public int StepParameter => System.ParameterNames.Count;

    /// <summary>The compartments' rates, the integrands that limits apply to, the burden and the other cost.</summary>
    public SmoothFunctions Running { get; }

    /// <summary>The final burden, then what each constraint at a moment limits, then some of their rates.</summary>
    public SmoothFunctions Pointwise { get; }

    /// <summary>The distance from each corner, or null if there are none.</summary>
    public Kernel<double>? Corners { get; }

    /// <summary>Whether a slope can be infinite at 0.</summary>
    public bool HasRoots { get; }

    /// <summary>For each control, whether it stands under a root, so that its slope can be infinite at a bound.</summary>
    public bool[] IsUnderRoot { get; }

    public int Spend => States;

    public int Burden { get; }

    public int OtherCost { get; }

    /// <summary>For each earmarked programme, the running output that is its spending.</summary>
    public int[] ProgrammeSpend { get; }

    /// <summary>For each constraint, its running output if it is a total, and else its pointwise one.</summary>
    public int[] ConstraintOutput { get; }

    /// <summary>For each inequality that holds the compartments alone at all times, the pointwise output that is its rate of change.</summary>
    public int?[] ConstraintRate { get; }

    public static ControlFormulas Of(Scenario scenario) => Cache.GetValue(ScenarioSystem.Of(scenario), system => new ControlFormulas(system));

    public bool Varies(Expr formula) => formula.Symbols().Any(System.InputNames.Contains);

    public bool HasControls(Constraint constraint) => (constraint.Left - constraint.Right).Symbols().Any(System.Scenario.ControlNames.Contains);

    private static string WidthName(int corner) => $"width {corner}";

    private static int Append(List<Expr> list, Expr formula)
    {
        list.Add(formula);
        return list.Count - 1;
    }

    private bool IsStateInequality(Constraint constraint) =>
        constraint is { Kind: ConstraintKind.Always, Relation: not Relation.Exactly } && !HasControls(constraint);

    private Expr RoundCorner(Expr node)
    {
        if (node.Op is not (Op.Min or Op.Max or Op.Abs)
            || !node.Symbols().Any(name => name != Expr.TimeName && System.InputNames.Contains(name)))
            return node;

        Expr distance = node.Op == Op.Abs ? node.Left! : node.Left! - node.Right!;
        Expr width = Expr.Symbol(WidthName(Append(corners, distance)));
        Expr rounded = Expr.Apply(Op.Sqrt, (distance * distance) + (width * width));
        return node.Op switch
        {
            Op.Abs => rounded,
            Op.Max => 0.5 * (node.Left! + node.Right! + rounded),
            _ => 0.5 * (node.Left! + node.Right! - rounded),
        };
    }
}

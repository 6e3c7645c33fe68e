using System.Globalization;
using System.Runtime.CompilerServices;
using DrugControl.Dynamics;
using DrugControl.Expressions;
using DrugControl.Modeling;
using Lanes = System.Numerics.Vector<double>;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// A scenario compiled for controls that are constant in each period. Terms made of controls and parameters alone are worked out
/// once a period by <see cref="Steady"/>; the other kernels take those as their parameters, and read the compartments, <c>t</c>,
/// the discount factor and the funding switch.
/// </summary>
internal sealed class PeriodKernels
{
    // A fit of the time that a step takes to its operations and its outputs, in nanoseconds.
    private const double StepOverhead = 6, WorkPerOperation = 0.22, WorkPerOutput = 0.9;

    private static readonly ConditionalWeakTable<ScenarioSystem, PeriodKernels> Cache = [];

    private PeriodKernels(ScenarioSystem system)
    {
        Integrands integrands = system.Integrands;
        Expr[] rates =
        [
            .. system.Rates, integrands.Objective.Rate, .. integrands.Costs.Select(cost => cost.Formula),
            .. Sides(ConstraintKind.Total, c => integrands.Totals[c].Formula),
        ];
        Integrated = rates.Length;
        rates = [.. rates, .. Sides(ConstraintKind.Always, Difference)];
        Expr[] ends =
        [
            Integrands.Discount * (system.Scenario.Objective.BurdenWeight * system.FinalBurden),
            .. Sides(ConstraintKind.Total, Difference),
            .. Sides(ConstraintKind.AtEnd, Difference),
        ];

        string[] inputs = [.. system.Scenario.Model.StateNames, Expr.TimeName, Integrands.Discount.Name, Integrands.Funded.Name];
        Expr[] moving = Hoist(system.Emptying.Guard([.. rates, .. ends]), [.. inputs], out List<Expr> steady);
        string[] names = [.. steady.Select((_, i) => SteadyName(i))];
        Steady = Kernel.CompileLanes([.. steady, Expr.Zero], system.Scenario.ControlNames, system.ParameterNames);
        Rates = Kernel.CompileLanes(moving[..rates.Length], inputs, names);
        Ends = Kernel.CompileLanes(moving[rates.Length..], inputs, names);
        StepWork = StepOverhead + (WorkPerOperation * ExprGraph.InOrder(moving[..rates.Length]).Sum(WorkOf)) + (WorkPerOutput * rates.Length);

        Expr Difference(int constraint) => ScenarioSystem.Difference(system.Constraints[constraint]);

        IEnumerable<Expr> Sides(ConstraintKind kind, Func<int, Expr> part) =>
            ConstraintRows.Sides(system).Where(side => system.Constraints[side.Position].Kind == kind)
                .Select(side => side.Sign * part(side.Position));
    }

    public Kernel<Lanes> Steady { get; }

    /// <summary>The rates of the compartments, the objective, each cost and each total; then each excess that holds at all times.</summary>
    public Kernel<Lanes> Rates { get; }

    /// <summary>The final burden's part of the objective, the right side of each total negated, and each excess at the end.</summary>
    public Kernel<Lanes> Ends { get; }

    /// <summary>How many of the outputs of <see cref="Rates"/> are rates.</summary>
    public int Integrated { get; }

    /// <summary>The work in one step of one schedule. A unit of work takes about a nanosecond, but no clock is read.</summary>
    public double StepWork { get; }

    public static PeriodKernels Of(ScenarioSystem system) => Cache.GetValue(system, s => new PeriodKernels(s));

    private static string SteadyName(int index) => "#" + index.ToString(CultureInfo.InvariantCulture);

    private static int WorkOf(Expr node) => node.Op switch
    {
        Op.Constant or Op.Symbol => 0,
        Op.Divide or Op.Sqrt => 6,
        Op.Power when node.Right!.IsConstant && double.IsInteger(node.Right.Value) => 2,
        Op.Lookup => 100,
        _ when node.Op.IsComparison() => 30,
        Op.Power or Op.Exp or Op.Log or Op.Sin or Op.Cos or Op.Tanh => 200,
        _ => 1,
    };

    /// <summary>Replaces each largest term that uses none of the moving names with a symbol.</summary>
    private static Expr[] Hoist(Expr[] roots, HashSet<string> movingNames, out List<Expr> steady)
    {
        List<Expr> terms = steady = [];
        var moving = new Dictionary<Expr, Expr>();
        var symbols = new Dictionary<object, Expr>();
        foreach (Expr node in ExprGraph.InOrder(roots))
        {
            if (node.Op == Op.Symbol && movingNames.Contains(node.Name))
                moving[node] = node;
            else if ((node.Left is not null && moving.ContainsKey(node.Left)) || (node.Right is not null && moving.ContainsKey(node.Right)))
                moving[node] = node.With(Use(node.Left!), node.Right is null ? null : Use(node.Right));
        }

        return [.. roots.Select(Use)];

        Expr Use(Expr node)
        {
            if (node.IsConstant || moving.ContainsKey(node))
                return moving.GetValueOrDefault(node, node);
            object key = node.Op == Op.Symbol ? node.Name : node;
            if (symbols.TryAdd(key, Expr.Symbol(SteadyName(terms.Count))))
                terms.Add(node);
            return symbols[key];
        }
    }
}

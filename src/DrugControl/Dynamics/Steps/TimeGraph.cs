using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics.Steps;

/// <summary>
/// Picks out of expanded formulas the parts that are functions of <c>t</c> alone, given the parameters and the starting state.
/// </summary>
internal sealed class TimeGraph
{
    // Levels tried for the controls, in a function that mixes them with time.
    private const int MostLevels = 9;

    private readonly Scenario scenario;
    private readonly HashSet<string> states, controls;

    public TimeGraph(Scenario scenario, IReadOnlyList<Expr> formulas)
    {
        (this.scenario, states, controls) = (scenario, [.. scenario.Model.StateNames], [.. scenario.ControlNames]);
        Expr[] roots = WithClocksAsTime(formulas);
        List<Expr> order = ExprGraph.InOrder(roots);
        HashSet<Expr> timed = ExprGraph.Dependents(order, name => name == Expr.TimeName);
        if (timed.Count == 0)
            return;

        HashSet<Expr> moving = ExprGraph.Dependents(order, name => states.Contains(name) || controls.Contains(name));
        List<Expr> terms = [.. roots.Where(IsOfTimeAlone)];
        foreach (Expr node in order.Where(node => timed.Contains(node) && moving.Contains(node)))
        {
            terms.AddRange(new[] { node.Left!, node.Right! }.Where(IsOfTimeAlone));
            if (node.Op == Op.Divide && timed.Contains(node.Right!))
                terms.AddRange(Frozen(1 / node.Right!));
            else if (node.Op is not (Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide or Op.When or Op.Unless or Op.Either))
                terms.AddRange(Frozen(node));
        }

        IsExhaustive = !HasMovingPhase(order, timed, moving);
        order = ExprGraph.InOrder(terms);
        timed = ExprGraph.Dependents(order, name => name == Expr.TimeName);
        Signals = Summands(terms, timed);
        Switches = order.FindAll(node => timed.Contains(node) && (node.Op.IsComparison() || node.Op is Op.Min or Op.Max or Op.Abs or Op.Lookup));

        bool IsOfTimeAlone(Expr node) => timed.Contains(node) && !moving.Contains(node);
    }

    /// <summary>The terms that steps must resolve. Sums and constant factors are taken apart, so that each is judged at its own size.</summary>
    public IReadOnlyList<Expr> Signals { get; } = [];

    /// <summary>The nodes that can make a corner or a jump, each after those within it.</summary>
    public IReadOnlyList<Expr> Switches { get; } = [];

    /// <summary>False where a compartment or a control moves a pulse or a cycle in time, so that it cannot be placed before a run.</summary>
    public bool IsExhaustive { get; } = true;

    private static bool HasMovingPhase(List<Expr> order, HashSet<Expr> timed, HashSet<Expr> moving)
    {
        var shifted = new HashSet<Expr>();
        foreach (Expr node in order.Where(node => timed.Contains(node) && moving.Contains(node)))
        {
            bool isShifted = shifted.Contains(node.Left!) || shifted.Contains(node.Right!);
            if (isShifted && node.Op is Op.Exp or Op.Sin or Op.Cos or Op.Tanh)
                return true;
            if (isShifted || (node.Op is Op.Add or Op.Subtract && (IsPhase(node.Left!, node.Right!) || IsPhase(node.Right!, node.Left!))))
                shifted.Add(node);
        }

        return false;

        bool IsPhase(Expr time, Expr shift) => timed.Contains(time) && moving.Contains(shift);
    }

    private static List<Expr> Summands(List<Expr> terms, HashSet<Expr> timed)
    {
        var signals = new List<Expr>();
        var seen = new HashSet<Expr>();
        for (var pending = new Stack<Expr>(terms); pending.TryPop(out Expr? node);)
        {
            if (!timed.Contains(node) || !seen.Add(node) || node.Op is Op.Symbol or Op.Lookup || node.Op.IsComparison())
                continue;
            bool isScaled = node.Op is Op.Multiply or Op.Divide && !timed.Contains(node.Right!)
                || (node.Op == Op.Multiply && !timed.Contains(node.Left!));
            if (isScaled || node.Op is Op.Add or Op.Subtract or Op.Negate or Op.Either)
            {
                pending.Push(node.Left!);
                pending.Push(node.Right ?? Expr.Zero);
            }
            else
            {
                signals.Add(node);
            }
        }

        return signals;
    }

    /// <summary>A compartment that grows at a constant rate is time by another name, and no error estimate would shorten its steps.</summary>
    private Expr[] WithClocksAsTime(IReadOnlyList<Expr> formulas)
    {
        Model model = scenario.Model;
        HashSet<Expr> changing = ExprGraph.Dependents(
            ExprGraph.InOrder(model.Rates), name => name == Expr.TimeName || states.Contains(name) || controls.Contains(name));
        var clocks = new Dictionary<string, Expr>();
        for (int i = 0; i < model.Rates.Count; i++)
        {
            if (!changing.Contains(model.Rates[i]))
                clocks[model.StateNames[i]] = Expr.Symbol(model.StateNames[i]) + (model.Rates[i] * (Expr.Time - scenario.StartTime));
        }

        // From here on such a name stands for the starting size, which is a constant.
        states.ExceptWith(clocks.Keys);
        return clocks.Count == 0 ? [.. formulas]
            : ExprGraph.Rewrite(formulas, node => node.Op == Op.Symbol ? clocks.GetValueOrDefault(node.Name, node) : node);
    }

    /// <summary>A function that mixes time with compartments or controls, at the starting sizes and across the levels.</summary>
    private IEnumerable<Expr> Frozen(Expr node)
    {
        IReadOnlyList<string> names = node.Symbols();
        var levels =
            scenario.Programmes.Where(p => names.Contains(p.Name)).ToDictionary(p => p.Name, p => p.Levels.Append(0).Distinct().ToArray());
        int count = Math.Min(MostLevels, levels.Values.Select(own => own.Length).Append(1).Max());
        return Enumerable.Range(0, count).Select(i => node.Substitute(
            name => levels.TryGetValue(name, out double[]? own) ? Expr.Constant(own[i * (own.Length - 1) / Math.Max(1, count - 1)]) : null));
    }
}

using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Reports.Derivations;

/// <summary>How the Hamiltonian depends on a control.</summary>
internal enum ControlForm
{
    Absent,
    Linear,
    Quadratic,
    Implicit,
}

/// <summary>
/// <see cref="Slope"/> is ∂H/∂u. Where H is quadratic in the control, <see cref="Optimum"/> is the minimiser within its bounds,
/// so long as <see cref="Curvature"/> is positive.
/// </summary>
internal sealed record ControlCondition(Programme Control, ControlForm Form, Expr Slope, Expr? Optimum = null, Expr? Curvature = null)
{
    public bool IsSurelyConvex { get; init; }
}

/// <summary>Pontryagin's necessary conditions for a scenario. Lists are in the order of the compartments or the controls.</summary>
internal sealed class Derivation
{
    private readonly WrittenModel written;

    public Derivation(Scenario scenario)
    {
        scenario = scenario.InLevels();
        (Scenario, written, Notation) = (scenario, new WrittenModel(scenario.Model), new Notation(scenario));
        Hamiltonian = new WrittenHamiltonian(scenario, written, Notation);
        Rates = written.Rates();
        Formula = Hamiltonian.Formula(Rates);
        IReadOnlyList<string> states = scenario.Model.StateNames;
        CostateRates = [.. states.Select(state => Hamiltonian.Apply(formula => -Slope(formula, state)))];
        Controls = [.. scenario.Programmes.Select(Condition)];

        (Expr, Expr)[] final =
            [(Hamiltonian.Discount, scenario.Objective.BurdenWeight * written.WithoutFlows(scenario.Objective.FinalBurden))];
        (Expr, Expr)[] atEnd =
            [.. Hamiltonian.Multipliers.Where(m => m.Constraint.Kind == ConstraintKind.AtEnd).Select(m => (m.Symbol, m.Excess))];
        Expr[] SlopesOf((Expr, Expr)[] pieces) => [.. states.Select(state => Hamiltonian.Apply(pieces, formula => Slope(formula, state)))];
        FinalCostates = SlopesOf(scenario.FollowUp > 0 ? final : [.. final, .. atEnd]);
        Jumps = scenario.FollowUp > 0 && atEnd.Length > 0 ? SlopesOf(atEnd) : [];
        Definitions = written.DefinitionsFor(
            [Formula, .. Rates, .. CostateRates, .. FinalCostates, .. Jumps, .. atEnd.Select(piece => piece.Item2)]);
    }

    public Scenario Scenario { get; }

    public Notation Notation { get; }

    public WrittenHamiltonian Hamiltonian { get; }

    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>Those of the model's that the other formulas name.</summary>
    public IReadOnlyList<Definition> Definitions { get; }

    /// <summary>The Hamiltonian in full.</summary>
    public Expr Formula { get; }

    public IReadOnlyList<Expr> CostateRates { get; }

    /// <summary>At the end of the follow-up.</summary>
    public IReadOnlyList<Expr> FinalCostates { get; }

    /// <summary>Each costate just before the horizon less just after. Empty unless at_end constraints precede a follow-up.</summary>
    public IReadOnlyList<Expr> Jumps { get; }

    public IReadOnlyList<ControlCondition> Controls { get; }

    public Expr DiscountFormula =>
        Expr.Apply(Op.Power, Numbers.Round(1 + Scenario.Discount, 15),
            -((Expr.Time - Scenario.StartTime) / Numbers.Round(1 / Scenario.Model.TimeUnit.Years, 15)));

    // The floor that keeps the logarithm in a power's derivative finite is for the computer, not the reader.
    private Expr Slope(Expr formula, string variable) =>
        ExprGraph.Rewrite(
            [written.Slope(formula, variable)], node => node.Op == Op.Max && node.Right!.Is(double.Epsilon) ? node.Left! : node)[0];

    private ControlCondition Condition(Programme control)
    {
        string name = control.Name;
        Expr First(Expr formula) => Slope(written.Showing(formula, name), name);
        Expr slope = Hamiltonian.Apply(First);
        if (!slope.Symbols().Contains(name))
            return new(control, slope.IsZero ? ControlForm.Absent : ControlForm.Linear, slope);

        Expr curvature = Hamiltonian.Apply(formula => First(formula).Differentiate(name));
        bool hasCorner = ExprGraph.InOrder([slope]).Any(node => node.Op == Op.Step && node.Symbols().Contains(name));
        Interval range = Interval.Of(Scenario.Model.Expand(curvature), RangeOf);
        if (hasCorner || curvature.Symbols().Contains(name) || range.High <= 0)
            return new(control, ControlForm.Implicit, slope);

        Expr vertex = Hamiltonian.Apply(
            formula => -First(formula).Substitute(symbol => symbol == name ? Expr.Zero : null), factored: true) / curvature;
        Expr clipped = Expr.Apply(Op.Min, control.Max, Expr.Apply(Op.Max, control.Min, vertex));
        return new(control, ControlForm.Quadratic, slope, clipped, curvature) { IsSurelyConvex = range.Low > 0 };
    }

    private Interval RangeOf(string name) =>
        name == Hamiltonian.Discount.Name ? new(1e-100, double.PositiveInfinity)
        : name == Hamiltonian.Budget.Name && Scenario.Regions.All(region => !(region.MinBudget > 0)) ? Interval.NotNegative
        : Scenario.Model.Parameters.FirstOrDefault(p => p.Name == name) is { } parameter ? Interval.Exactly(parameter.Value)
        : Scenario.Model.StateNames.Contains(name) && Scenario.Model.Equations.Count == 0 ? Interval.NotNegative
        : Interval.Any;
}

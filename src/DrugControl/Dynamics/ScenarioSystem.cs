using System.Runtime.CompilerServices;
using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Dynamics;

/// <summary>
/// A scenario as one augmented system: the compartments' rates, what is integrated beside them, the constraints, and where steps may
/// fall in time. The simulator, the draws, the planner and the optimiser each compile the parts that they need, and define none.
/// </summary>
internal sealed class ScenarioSystem
{
    // With more cells times regions than this, each region still steps on its own, but their shared list of times does not.
    private const long MostSharedCells = 2_000_000;

    private static readonly ConditionalWeakTable<Scenario, ScenarioSystem> Cache = [];

    private readonly Lazy<TimeTerms> timeTerms;
    private readonly Lazy<Timeline?> shared;

    private ScenarioSystem(Scenario scenario)
    {
        Model model = scenario.Model;
        Scenario = scenario;
        Grants = scenario.Grants is null ? null : new GrantLevels(scenario);

        // What a level can do in time, and to a compartment, is the same whatever pays for it.
        ScenarioSystem? inLevels = Grants is null ? null : Of(scenario.InLevels());
        Places = inLevels?.Places ?? Place.AllOf(scenario);
        Rates = InControls(model.Rates);
        InputNames = [.. model.StateNames, .. scenario.ControlNames, Expr.TimeName];
        ParameterNames = model.ParameterNames;
        FinalBurden = At(scenario.FinalTime, scenario.Objective.FinalBurden);
        SpendLimits = Modeling.SpendLimits.Of(scenario);
        Constraints =
        [
            .. scenario.Constraints.Select(c => c.AsEnforced(scenario)).Select(c => c.Kind == ConstraintKind.AtEnd
                ? c with { Left = At(scenario.HorizonTime, c.Left), Right = At(scenario.HorizonTime, c.Right) }
                : c with { Left = Expand(c.Left), Right = Expand(c.Right) }),
            .. model.StateNames.Where((inLevels ?? this).CanBeOverdrawn)
                .Select(name => new Constraint(ConstraintKind.Always, Expr.Symbol(name), Relation.AtLeast, Expr.Zero, $"{name} >= 0")),
        ];
        Indicators = [.. Indicator.All.Where(name => model.Find(name) is not null)];
        Emptying = inLevels?.Emptying ?? new Emptying(scenario, Typical, CanBeOverdrawn);
        Integrands = new Integrands(this);
        timeTerms = new(() => (inLevels ?? this).TimeTermsWith(Grants?.PriceIndex ?? Expr.One));
        shared = new(Share);

        // Steps see only their own side of a jump, but what is read at one moment takes the value at exactly that moment.
        Expr At(double time, Expr formula) => Expand(formula).Substitute(name => name == Expr.TimeName ? Expr.Constant(time) : null);
    }

    public Scenario Scenario { get; }

    /// <summary>One for each region, or a single one.</summary>
    public IReadOnlyList<Place> Places { get; }

    /// <summary>The compartments, then the controls, then <c>t</c>.</summary>
    public IReadOnlyList<string> InputNames { get; }

    public IReadOnlyList<string> ParameterNames { get; }

    public int StateCount => Rates.Count;

    public int ControlCount => Scenario.Programmes.Count;

    /// <summary>Set where the controls are amounts of money.</summary>
    public GrantLevels? Grants { get; }

    public IReadOnlyList<Expr> Rates { get; }

    public Integrands Integrands { get; }

    public Emptying Emptying { get; }

    public Expr FinalBurden { get; }

    /// <summary>The names of those that the model defines.</summary>
    public List<string> Indicators { get; }

    public IReadOnlyList<SpendLimit> SpendLimits { get; }

    /// <summary>The scenario's own, then one to keep each count of people from going negative where its outflows could take it there.</summary>
    public IReadOnlyList<Constraint> Constraints { get; }

    public TimeTerms TimeTerms => timeTerms.Value;

    /// <summary>A timeline that serves every place, or null if that would be too large to hold for each of them.</summary>
    public Timeline? SharedTimeline => shared.Value;

    public static ScenarioSystem Of(Scenario scenario) => Cache.GetValue(scenario, s => new ScenarioSystem(s));

    /// <summary>A constraint's left side less its right, at one moment. A total's integral is to be added.</summary>
    public static Expr Difference(Constraint constraint) =>
        (constraint.Kind == ConstraintKind.Total ? Expr.Zero : constraint.Left) - constraint.Right;

    public Timeline TimelineOf(Place place) => TimeTerms.Along(place.Parameters, place.Initial);

    /// <summary>A formula as written, in terms of this system's inputs and parameters.</summary>
    public Expr Expand(Expr formula) => InControls([Scenario.Model.Expand(formula)])[0];

    /// <summary>The same for formulas that the model has already expanded.</summary>
    public Expr[] InControls(IReadOnlyList<Expr> formulas) => Grants?.Rewrite(formulas) ?? [.. formulas];

    public Expr[] IndicatorFormulas() => InControls([.. Indicators.Select(name => Scenario.Model.Find(name)!)]);

    private TimeTerms TimeTermsWith(Expr priceIndex) => new(
        Scenario,
        [
            .. Rates, .. Integrands.All.Select(integrand => integrand.Formula), .. IndicatorFormulas(),
            .. Constraints.SelectMany(c => new[] { c.Left, c.Right }), priceIndex,
        ],
        Scenario.Horizon + Scenario.FollowUp);

    private Timeline? Share()
    {
        Timeline all = TimeTerms.Exist ? Timeline.Union(Places.Select(TimelineOf)) : Timeline.Autonomous;
        return Places.Count == 1 || (long)all.CellCount * Places.Count <= MostSharedCells ? all : null;
    }

    // Outflows usually vanish with their compartment. One that does not, such as a fixed number of treatment places,
    // would let a solver cure people who are not there.
    private bool CanBeOverdrawn(string compartment)
    {
        Model model = Scenario.Model;
        if (model.Equations.Count > 0)
            return false;

        Expr outflow = model.Outflow(compartment).Substitute(name => name == compartment ? Expr.Zero : null);
        var horizon = new Interval(Scenario.StartTime, Scenario.HorizonTime);
        return outflow.Symbols().Contains(Expr.TimeName)
            ? Interval.Of(outflow, name => name == Expr.TimeName ? horizon : Interval.Exactly(Typical(name))).High > 0
            : outflow.Evaluate(Typical) > 0;
    }

    private double Typical(string name) =>
        Scenario.Model.Parameters.FirstOrDefault(p => p.Name == name)?.Value
        ?? (Scenario.Programmes.FirstOrDefault(p => p.Name == name) is { } programme ? (programme.Min + programme.Max) / 2
        : name == Expr.TimeName ? Scenario.StartTime + (Scenario.Horizon / 2)
        : 1 + Places[0].Initial.Average(Math.Abs));
}

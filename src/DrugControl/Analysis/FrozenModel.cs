using DrugControl.Expressions;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Analysis;

/// <summary>The numbers that an analysis holds still: parameters, then controls, then <c>t</c>; and the starting state.</summary>
internal sealed record Conditions(double[] Constants, double[] Initial);

/// <summary>One place's model with its controls and time held still, compiled so that any constant can be varied.</summary>
internal sealed class FrozenModel
{
    // The laws are orthonormal, so a real link between two compartments is far above this, and rounding far below.
    private const double LeastLink = 1e-6;

    private readonly Dictionary<string, int> positions;
    private readonly Kernel<double> rates;
    private readonly Kernel<double>? initial;

    /// <summary>Controls that are not named are at 0. By default, the first place at the start.</summary>
    public FrozenModel(Scenario scenario, IReadOnlyDictionary<string, double>? controls = null, double? time = null, int place = 0)
    {
        Scenario = scenario;
        Region? region = scenario.Regions.ElementAtOrDefault(place);
        Place = Place.Of(Model, region?.Name ?? "", region?.Values ?? new Dictionary<string, double>());
        ConstantNames = [.. Model.ParameterNames, .. scenario.ControlNames, Expr.TimeName];
        positions = ConstantNames.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        IEnumerable<double> levels = scenario.ControlNames.Select(name => controls?.GetValueOrDefault(name) ?? 0);
        Given = new([.. Place.Parameters, .. levels, time ?? scenario.StartTime], Place.Initial);

        rates = Compile([.. Model.Rates, .. Turnover(Model.Rates)]);
        HashSet<string> rooted = ExprGraph.NamesUnderRoots(Model.Rates);
        UnderRoots = [.. Enumerable.Range(0, Size).Where(i => rooted.Contains(Model.StateNames[i]))];
        Jacobian = new JacobianKernel(Model.Rates, Model.StateNames, ConstantNames);
        InitialFormulas =
        [
            .. Model.Compartments.Select((c, i) => region?.Values.ContainsKey(c.Name) == true ? Place.Initial[i] : Model.Expand(c.Initial)),
        ];
        initial = InitialFormulas.All(formula => formula.IsConstant) ? null : Kernel.Compile(InitialFormulas, [], ConstantNames);
        Use = [.. Enumerable.Range(0, Size).Where(i => Model.Reproduction?.Compartments.Contains(Model.StateNames[i]) == true)];
        Prevalence = Model.Find(Indicator.Prevalence)
            ?? (Use.Length == 0 ? null : Expr.Sum(Use.Select(i => Expr.Symbol(Model.StateNames[i]))));
        Active = FindActive();
        NewUse = [.. Model.StateNames.Select(name => Model.Expand(Model.Reproduction?.NewUse.GetValueOrDefault(name) ?? Expr.Zero))];
        Dynamics = [.. Active.Select(i => Model.Rates[i]), .. NewUse];
        Timing = new TimeDependence(Dynamics, PositionOf);
    }

    public Scenario Scenario { get; }

    public Model Model => Scenario.Model;

    public Place Place { get; }

    /// <summary>The conditions that were asked about; sensitivity and sweeps vary copies.</summary>
    public Conditions Given { get; }

    public IReadOnlyList<string> ConstantNames { get; }

    public IReadOnlyList<Expr> InitialFormulas { get; }

    public JacobianKernel Jacobian { get; }

    public int Size => Model.StateNames.Count;

    /// <summary>The compartments of people who use drugs or can relapse; empty if the model does not say.</summary>
    public int[] Use { get; }

    /// <summary>The compartments under a square root or a fractional power, where a slope can be infinite.</summary>
    public int[] UnderRoots { get; }

    /// <summary>All compartments but the tallies, such as deaths so far, which affect nothing and need never settle.</summary>
    public int[] Active { get; }

    /// <summary>The model's own definition, or else the sum of the compartments of use.</summary>
    public Expr? Prevalence { get; }

    /// <summary>The declared new use of each compartment, expanded.</summary>
    public IReadOnlyList<Expr> NewUse { get; }

    /// <summary>The formulas that R0 and the equilibria rest on: the rates of all but the tallies, and the new use.</summary>
    public IReadOnlyList<Expr> Dynamics { get; }

    /// <summary>How <see cref="Dynamics"/> vary with time.</summary>
    public TimeDependence Timing { get; }

    /// <summary>Whether freezing <c>t</c> under these constants gives a different model from the one that runs.</summary>
    public bool VariesWithTime(double[] constants) => Timing.Under(constants).Kind != ReproductionKind.Constant;

    public int PositionOf(string constant) => positions.GetValueOrDefault(constant, -1);

    public double ValueOf(string constant) => Given.Constants[positions[constant]];

    /// <summary>The given conditions with some constants changed, and the starting state that follows from them.</summary>
    public Conditions With(params ReadOnlySpan<(string Name, double Value)> changes)
    {
        double[] constants = [.. Given.Constants];
        foreach ((string name, double value) in changes)
            constants[positions[name]] = value;
        if (initial is null)
            return new(constants, Given.Initial);
        var start = new double[Size];
        initial.Evaluate([], constants, start);
        return new(constants, start);
    }

    /// <summary>
    /// Writes each compartment's rate of change, then its turnover: the sizes of the terms in that rate added up, against which
    /// "nearly 0" is judged. Where a compartment under a root is empty, a term such as (u / A)^0.6 * A has its limit.
    /// </summary>
    public void Rates(double[] state, double[] constants, double[] ratesThenTurnover)
    {
        rates.Evaluate(state, constants, ratesThenTurnover);
        if (UnderRoots.Length > 0 && !Matrices.IsFinite(ratesThenTurnover))
            TakeLimits(state, constants, ratesThenTurnover);
    }

    public Kernel<double> Compile(IReadOnlyList<Expr> formulas) => Kernel.Compile(formulas, Model.StateNames, ConstantNames);

    /// <summary>Evaluates an expanded formula once.</summary>
    public double Evaluate(Expr formula, double[] state, double[] constants) =>
        formula.Evaluate(name => positions.TryGetValue(name, out int at) ? constants[at] : state[IndexOf(name)]);

    public int IndexOf(string compartment) => Enumerable.Range(0, Size).FirstOrDefault(i => Model.StateNames[i] == compartment, -1);

    /// <summary>The parameters that these expanded formulas use, leaving out those that only multiply a control at 0.</summary>
    public IReadOnlyList<string> ParametersIn(IEnumerable<Expr> formulas)
    {
        HashSet<string> off = [.. Scenario.ControlNames.Where(name => ValueOf(name) == 0)];
        Expr[] live = ExprGraph.Rewrite([.. formulas], node => node.Op == Op.Symbol && off.Contains(node.Name) ? Expr.Zero : node);
        HashSet<string> used = [.. ExprGraph.InOrder(live).Select(node => node.Name)];
        return [.. Model.ParameterNames.Where(used.Contains)];
    }

    private static IEnumerable<Expr> Turnover(IReadOnlyList<Expr> formulas)
    {
        var sizes = new Dictionary<Expr, Expr>();
        foreach (Expr node in ExprGraph.InOrder(formulas))
        {
            sizes[node] = node.Op switch
            {
                Op.Add or Op.Subtract => sizes[node.Left!] + sizes[node.Right!],
                Op.Multiply => sizes[node.Left!] * sizes[node.Right!],
                Op.Divide => sizes[node.Left!] / Expr.Apply(Op.Abs, node.Right!),
                Op.Negate => sizes[node.Left!],
                _ => Expr.Apply(Op.Abs, node),
            };
        }

        return formulas.Select(formula => sizes[formula]);
    }

    private void TakeLimits(double[] state, double[] constants, double[] values)
    {
        if (!Array.Exists(UnderRoots, i => state[i] == 0))
            return;
        double[] limits = LimitFromAbove.Of(rates, state, constants);
        for (int k = 0; k < limits.Length; k++)
            values[k] = double.IsFinite(values[k]) ? values[k] : limits[k];
    }

    // A compartment that nothing depends on still counts if it shares a conserved total with the rest, as R does in a closed SIR.
    private int[] FindActive()
    {
        int[] all = [.. Enumerable.Range(0, Size)], used = [.. all.Where(i => Jacobian.Uses(i) || Use.Contains(i))];
        if (used.Length == Size || used.Length == 0)
            return all;
        double[][] laws = ConservationLaws.Find(this, Given, all);
        return [.. all.Where(i => used.Contains(i) || used.Any(j => Math.Abs(laws.Sum(law => law[i] * law[j])) > LeastLink))];
    }
}

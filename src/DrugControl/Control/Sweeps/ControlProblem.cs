using DrugControl.Dynamics;
using DrugControl.Dynamics.Steps;
using DrugControl.Expressions;
using DrugControl.Modeling;

namespace DrugControl.Control.Sweeps;

/// <summary>What is to be optimised, apart from any grid: each control's range in each period, the limits, and the scales.</summary>
internal sealed class ControlProblem
{
    // Stands in for 0 under a root, where the slope would be infinite.
    private const double AlmostZero = 1e-80;

    // The same for another bound, relative to it: enough that rounding within a step cannot reach the bound.
    private const double RootClearance = 1e-13;

    // The share of its range at which a control is tried, to see whether it costs anything to turn on.
    private const double BarelyOn = 1e-6;

    // For each period, place and control: its level, if it is not free.
    private readonly double?[] pinned;

    public ControlProblem(Scenario scenario, OptimizeOptions options)
    {
        (Scenario, Formulas, PerPeriod) = (scenario, ControlFormulas.Of(scenario), options.PerPeriod);
        Timeline = System.SharedTimeline is { CellCount: <= Mesh.MostIntervals } shared ? shared : throw new NoAnswerException(
            NoAnswerReason.NotConverged,
            "The formulas change with time too often to optimise. Replace the fastest cycle by its mean, shorten the horizon, or use plan.");
        Parameters = new double[System.Places.Count][];
        Initial = new double[Places][];
        for (int r = 0; r < Places; r++)
        {
            Parameters[r] = new double[Formulas.ParameterCount];
            System.Places[r].Parameters.CopyTo(Parameters[r], 0);
            Initial[r] = Formulas.HasRoots ? Array.ConvertAll(System.Places[r].Initial, OffZero) : System.Places[r].Initial;
        }

        Held = [.. Enumerable.Range(0, Places).Select(r => HeldIn(r, options))];
        pinned = new double?[(scenario.Periods + 1) * Places * Controls];
        pinned.AsSpan(Index(0, scenario.Periods, 0)).Fill(0);
        Bounds = new WorkingBounds(scenario);
        for (int k = 0; k < scenario.Periods; k++)
        {
            for (int j = 0; j < Controls; j++)
            {
                Programme programme = scenario.Programmes[j];
                double? committed = programme.FixedAt(k) ?? (HasNoMoney(j, k) ? 0 : null);
                for (int r = 0; r < Places; r++)
                {
                    pinned[Index(r, k, j)] = Held[r][j]?[k] ?? committed;
                    SetupCost += SetupDue(r, j, k) * scenario.DiscountFactor(scenario.PeriodStart(k));
                }
            }
        }

        foreach (SpendLimit limit in System.SpendLimits)
            Limits.Add(OnSpending(limit));
        for (int r = 0; r < Places; r++)
        {
            for (int c = 0; c < System.Constraints.Count; c++)
                Limits.Add(OnConstraint(c, r));
        }
    }

    public Scenario Scenario { get; }

    public ControlFormulas Formulas { get; }

    public ScenarioSystem System => Formulas.System;

    public Timeline Timeline { get; }

    public WorkingBounds Bounds { get; }

    public bool PerPeriod { get; }

    public int Places => Parameters.Length;

    public int Controls => Formulas.Controls;

    /// <summary>For each place, and each control that is not optimised, its level in each period.</summary>
    public IReadOnlyList<double>?[][] Held { get; }

    /// <summary>For each place, the model's parameters and the corners' widths.</summary>
    public double[][] Parameters { get; }

    public double[][] Initial { get; }

    public List<Account> Accounts { get; } = [];

    /// <summary>In the order of a run's limits.</summary>
    public List<Limit> Limits { get; } = [];

    /// <summary>The discounted set-up costs of the held controls.</summary>
    public double SetupCost { get; }

    /// <summary>About how much the controls can change the objective. The solver works in multiples of it.</summary>
    public double ObjectiveScale { get; set; } = 1;

    /// <summary>An objective below this may count as 0, where no relative accuracy exists.</summary>
    public double NegligibleObjective { get; set; }

    /// <summary>Multiplies the weight of the burden, during a continuation.</summary>
    public double Emphasis { get; set; } = 1;

    public ObjectiveWeights Weights =>
        new(Emphasis * Scenario.Objective.BurdenWeight / ObjectiveScale, Scenario.Objective.CostWeight / ObjectiveScale);

    public double Low(int place, int period, int control) => pinned[Index(place, period, control)] ?? Bounds.Low(control);

    public double High(int place, int period, int control) => pinned[Index(place, period, control)] ?? Bounds.High(control);

    /// <summary>One place's part of a run.</summary>
    public Run RunOf(Run run, int place) => run.Regions.Count == 0 ? run : run.Regions[System.Places[place].Name];

    public double OffZero(double value) => value == 0 && Formulas.HasRoots ? AlmostZero : value;

    /// <summary>A level at which every slope is finite: off 0, and off a bound at which a root such as <c>sqrt(1 - u)</c> may vanish.</summary>
    public double OffRoots(int control, double level)
    {
        if (!Formulas.HasRoots)
            return level;
        Programme programme = Scenario.Programmes[control];
        double low = programme.Min + (RootClearance * Math.Abs(programme.Min)), high = programme.Max - (RootClearance * Math.Abs(programme.Max));
        return OffZero(Formulas.IsUnderRoot[control] && low < high ? Math.Clamp(level, low, high) : level);
    }

    public Mesh UniformMesh(int intervals, bool jumpsEachPeriod = false) =>
        Mesh.Uniform(Scenario, Timeline, intervals, PerPeriod ? StageKind.Hold : StageKind.Ramp, period => jumpsEachPeriod || JumpsInto(period));

    private int Index(int place, int period, int control) => (((period * Places) + place) * Controls) + control;

    private IReadOnlyList<double>?[] HeldIn(int place, OptimizeOptions options) =>
        [.. Scenario.Programmes.Select(p => options.Held.GetValueOrDefault(p.Name) ?? options.HeldByPlace.GetValueOrDefault(p.Name)?[place])];

    private bool JumpsInto(int period)
    {
        int now = Index(0, period, 0), before = Index(0, period - 1, 0);
        return PerPeriod || Scenario.Budget.PerPeriod is not null
            || !pinned.AsSpan(before..now).SequenceEqual(pinned.AsSpan(now, now - before), null);
    }

    private double SetupDue(int place, int control, int period) =>
        Held[place][control] is { } levels ? Scenario.Programmes[control].SetupDue(levels, period) : 0;

    // A cap of 0 leaves a barrier no room, and its answer is known: what costs money only when on stays off.
    private bool HasNoMoney(int control, int period)
    {
        Programme programme = Scenario.Programmes[control];
        bool isCapped = false;
        foreach (SpendLimit limit in System.SpendLimits)
        {
            isCapped |= limit is { Amount: 0, Relation: Relation.AtMost, Region: null }
                && (limit.Programme ?? control) == control && limit.First <= period && period <= limit.Last;
        }

        var during = new Interval(Scenario.StartTime + Scenario.PeriodStart(period), Scenario.StartTime + Scenario.PeriodStart(period + 1));
        return isCapped && programme.Min == 0 && CostAt(0).IsZero && CostAt(programme.Max * BarelyOn).Low > 0;

        Interval CostAt(double level) => Interval.Of(System.Integrands.Costs[control].Formula, name =>
            name == Expr.TimeName ? during
            : Interval.Exactly(name == programme.Name ? level : ValueAtStart(name, 0) + (Scenario.Model.StateNames.Contains(name) ? 1 : 0)));
    }

    private double ValueAtStart(string name, int place)
    {
        Place values = System.Places[place];
        for (int i = 0; i < values.Parameters.Length; i++)
        {
            if (System.ParameterNames[i] == name)
                return values.Parameters[i];
        }

        for (int i = 0; i < values.Initial.Length; i++)
        {
            if (System.InputNames[i] == name)
                return values.Initial[i];
        }

        return name == Expr.TimeName ? Scenario.StartTime : Scenario.Programmes.First(p => p.Name == name).Max;
    }

    private int AccountOf(int output, bool resets)
    {
        var account = new Account(output, resets);
        if (!Accounts.Contains(account))
            Accounts.Add(account);
        return Accounts.IndexOf(account);
    }

    private Limit OnSpending(SpendLimit limit)
    {
        double setup = 0;
        for (int r = limit.Region ?? 0; r <= (limit.Region ?? (Places - 1)); r++)
        {
            for (int j = limit.Programme ?? 0; j <= (limit.Programme ?? (Controls - 1)); j++)
            {
                for (int k = limit.First; k <= limit.Last && Held[r][j] is not null; k++)
                    setup += SetupDue(r, j, k) * Scenario.PriceIndex(k);
            }
        }

        int account = AccountOf(limit.Programme is { } own ? Formulas.ProgrammeSpend[own] : Formulas.Spend, limit.Kind == SpendLimitKind.Period);
        return new Limit(limit.Relation, limit.Amount - setup, Places == 1 ? 0 : limit.Region, account, true, limit.Last)
        {
            IsMoney = true,
            Scale = limit.Amount,
        };
    }

    private Limit OnConstraint(int index, int place)
    {
        Constraint constraint = System.Constraints[index];
        int output = Formulas.ConstraintOutput[index], last = Scenario.Periods - 1;
        double right = constraint.Right.Evaluate(name => ValueAtStart(name, place));
        if (constraint.Kind == ConstraintKind.Total)
            return new Limit(constraint.Relation, right, place, AccountOf(output, false), true, last);

        bool isPath = constraint.Kind == ConstraintKind.Always;
        bool hasControls = Formulas.HasControls(constraint);
        return new Limit(constraint.Relation, Formulas.Varies(constraint.Right) ? 0 : right, place, output, false, last, isPath)
        {
            Scale = double.IsFinite(right) ? Math.Abs(right) : 0,
            HasControls = hasControls,
            HeldFrom = Scenario.Horizon - constraint.Holding?.Length,
            RateSource = Formulas.ConstraintRate[index],
            ExcessAtStart = isPath && !hasControls
                ? constraint.Relation.Excess(constraint.Left.Evaluate(name => ValueAtStart(name, place)), right)
                : 0,
        };
    }
}

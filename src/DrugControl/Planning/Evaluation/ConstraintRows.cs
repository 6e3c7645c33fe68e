using DrugControl.Dynamics;
using DrugControl.Modeling;

namespace DrugControl.Planning.Evaluation;

/// <summary>
/// One side of a limit, written as <c>Sign · quantity ≤ Bound</c>. The quantity is money spent or, for a constraint, its left side
/// less its right, and it builds up over periods <see cref="First"/> to <see cref="Last"/>. A constraint's
/// <see cref="Position"/> is that among the system's.
/// </summary>
internal sealed record ConstraintRow(
    string Name, int Sign, double Bound, int First, int Last, SpendLimit? Spend = null, Constraint? Constraint = null, int Position = 0)
{
    /// <summary>Whether, with regions, the limit is on the sum of them all.</summary>
    public bool IsShared => Spend is { Region: null };

    public bool Covers(int period) => First <= period && period <= Last;

    public bool Pays(int programme, int period) => Spend is not null && Covers(period) && (Spend.Programme ?? programme) == programme;
}

/// <summary>
/// What is counted of a schedule in one place. An outcome is an array with an entry for each row: the objective, then the limits.
/// A constraint that holds at all times has a row for each period, because one worst moment would hide the others from the search.
/// </summary>
internal sealed class ConstraintRows
{
    private readonly ScenarioSystem system;

    public ConstraintRows(ScenarioSystem system, int place)
    {
        this.system = system;
        Scenario scenario = system.Scenario;
        int last = scenario.Periods - 1;
        List<ConstraintRow> rows = [new("the objective", 1, double.PositiveInfinity, 0, last)];
        foreach (SpendLimit limit in system.SpendLimits.Where(limit => (limit.Region ?? place) == place))
        {
            int sign = limit.Relation == Relation.AtMost ? 1 : -1;
            rows.Add(new ConstraintRow(limit.Name, sign, sign * limit.Amount, limit.First, limit.Last, limit));
        }

        string where = scenario.Regions.Count == 0 ? "" : $" in {scenario.Regions[place].Name}";
        foreach ((int position, int sign) in Sides(system))
        {
            Constraint constraint = system.Constraints[position];
            var row = new ConstraintRow(
                constraint.Name + where, sign, 0, constraint.Kind == ConstraintKind.AtEnd ? last : 0, last, null, constraint, position);
            if (constraint.Kind == ConstraintKind.Always)
                rows.AddRange(Enumerable.Range(0, last + 1).Select(k => row with { First = k, Last = k }));
            else
                rows.Add(row);
        }

        All = [.. rows];
        Setup = [.. scenario.Programmes.SelectMany((_, j) => Enumerable.Range(0, last + 1).Select(k => SetupOutcome(scenario, j, k)))];
        SetupCells = [.. Enumerable.Range(0, Setup.Length).Where(cell => Setup[cell] is not null)];
    }

    /// <summary>The shared rows come first after the objective, so they have the same positions in every region.</summary>
    public ConstraintRow[] All { get; }

    public int Width => All.Length;

    /// <summary>For each cell, what turning its control on there adds to the outcome; null if it is free.</summary>
    public double[]?[] Setup { get; }

    public int[] SetupCells { get; }

    /// <summary>The constraints as inequalities, in the order of their rows. An equality is two.</summary>
    public static IEnumerable<(int Position, int Sign)> Sides(ScenarioSystem system) =>
        system.Constraints.SelectMany<Constraint, (int, int)>((constraint, c) => constraint.Relation switch
        {
            Relation.AtMost => [(c, 1)],
            Relation.AtLeast => [(c, -1)],
            _ => [(c, 1), (c, -1)],
        });

    public static void Add(double[] outcome, ReadOnlySpan<double> part, double times = 1)
    {
        for (int r = 0; r < part.Length; r++)
            outcome[r] += times * part[r];
    }

    /// <summary>The outcome of one place's adaptive run. Both rows of an equality at all times get its worse side.</summary>
    public double[] OutcomeOf(Run run) => Array.ConvertAll(All, row => row switch
    {
        { Spend: { } limit } =>
            row.Sign * (limit.Programme is { } j ? run.SpendByControl[system.Scenario.Programmes[j].Name] : run.SpendByPeriod)
            .Where((_, period) => row.Covers(period)).Sum(),
        { Constraint.Kind: ConstraintKind.Always } => run.WorstExcessByPeriod[row.Position][row.First],
        { Constraint: not null } => row.Sign * (run.Limits[row.Position].Value - run.Limits[row.Position].Bound),
        _ => run.Objective,
    });

    /// <summary>How far each row of a grid's outcome is from that of <see cref="OutcomeOf"/>; infinite if either is not a number.</summary>
    public double[] Differences(double[] onGrid, double[] exact) => [.. All.Select((row, r) =>
    {
        bool hasTwin = row.Constraint is { Kind: ConstraintKind.Always, Relation: Relation.Exactly };
        double difference = Math.Abs((hasTwin ? Math.Max(onGrid[r], onGrid[r + (row.Sign * system.Scenario.Periods)]) : onGrid[r]) - exact[r]);
        return double.IsNaN(difference) ? double.PositiveInfinity : difference;
    })];

    public void AddSetup(ScheduleSpace space, int[] choice, double[] outcome, double times = 1)
    {
        foreach (int cell in SetupCells)
        {
            if (space.Starts(choice, cell))
                Add(outcome, Setup[cell], times);
        }
    }

    private double[]? SetupOutcome(Scenario scenario, int programme, int period)
    {
        double due = scenario.Programmes[programme].SetupCost;
        if (due == 0)
            return null;
        double[] outcome = [.. All.Select(row => row.Pays(programme, period) ? row.Sign * due * scenario.PriceIndex(period) : 0)];
        outcome[0] = scenario.Objective.CostWeight * due * scenario.DiscountFactor(scenario.PeriodStart(period));
        return outcome;
    }
}

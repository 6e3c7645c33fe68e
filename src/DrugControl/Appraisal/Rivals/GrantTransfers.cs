using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Planning;

namespace DrugControl.Appraisal.Rivals;

/// <summary>
/// The plans that can be made from a plan of grants by moving money between programmes. Money stays in its period and place, so
/// every budget still holds. Such a plan is given by each programme's amount: its uncommitted grants, summed.
/// </summary>
internal sealed class GrantTransfers
{
    // The programmes that gain are given these shares of their money in turn, until there is room for any set-up costs.
    private static readonly double[] Tries = [1, 0.9, 0.7];

    private readonly Scenario scenario;
    private readonly Run plan;
    private readonly double step;

    // By place and period: the uncommitted grants, with a share of the money that is left unspent.
    private readonly double[][] pot;

    public GrantTransfers(Scenario scenario, Run plan)
    {
        (this.scenario, this.plan, step) = (scenario, plan, GrantSizes.StepOf(scenario));
        Amounts = [.. scenario.Programmes.Select((p, j) => plan.Policies.Sum(policy => policy.Schedule[j]!.Skip(p.Fixed.Count).Sum()))];
        pot = ByPlaceAndPeriod((r, k) => Spare(r, k) + scenario.Programmes.Select((_, j) => IsOpen(j, k) ? Own(r, j, k) : 0).Sum());
        Pot = pot.Sum(row => row.Sum());
    }

    /// <summary>Those of the plan itself.</summary>
    public double[] Amounts { get; }

    /// <summary>The most that the amounts may add up to.</summary>
    public double Pot { get; }

    /// <summary>The least and the most amount that a programme's earmarks allow.</summary>
    public (double Least, double Most) RangeOf(int j)
    {
        Programme programme = scenario.Programmes[j];
        if (programme.Max <= 0 || programme.Fixed.Count >= scenario.Periods)
            return (Amounts[j], Amounts[j]);
        double rest = plan.SpendByControl[programme.Name].Sum() - Amounts[j];
        double least = (programme.MinSpend - rest) ?? 0, most = Math.Min(Pot, (programme.MaxSpend - rest) ?? Pot);
        return (Math.Clamp(least, 0, Amounts[j]), Math.Max(Amounts[j], most));
    }

    /// <summary>One programme's amount changed, whatever the budgets and rules: a point of its response curve.</summary>
    public Policy[] Alone(int programme, double amount) =>
        Policies((r, j) => j == programme ? Row(r, j, amount, pot, Pot) : plan.Policies[r].Schedule[j]!);

    /// <summary>Null if these amounts cannot be made to keep the limits and rules.</summary>
    public Run? TryRun(double[] amounts, CancellationToken cancellation)
    {
        double[][] free = ByPlaceAndPeriod((r, k) =>
            Math.Max(0, pot[r][k] - scenario.Programmes.Select((_, j) => IsOpen(j, k) ? Own(r, j, k) * KeptShare(j, amounts[j]) : 0).Sum()));
        double total = free.Sum(row => row.Sum());
        foreach (double share in Tries)
        {
            Policy[] policies = Policies((r, j) => Steadied(j, Row(r, j, amounts[j], free, total / share)));
            if (policies.Any(policy => ScheduleRules.Broken(scenario, policy.Schedule).Count > 0))
                return null;
            if (Replanner.TrySimulate(scenario, policies, cancellation) is { IsWithinLimits: true } run)
                return run;
        }

        return null;
    }

    private bool IsOpen(int programme, int period) => period >= scenario.Programmes[programme].Fixed.Count;

    private double Own(int place, int programme, int period) => plan.Policies[place].Schedule[programme]![period];

    private double KeptShare(int programme, double amount) => amount < Amounts[programme] ? amount / Amounts[programme] : 1;

    /// <summary>A cut scales the programme's own grants. A rise takes its share of the money at hand in each period.</summary>
    private double[] Row(int r, int j, double amount, double[][] atHand, double total)
    {
        double rise = amount > Amounts[j] && total > 0 ? (amount - Amounts[j]) / total : 0;
        return [.. atHand[r].Select((money, k) => IsOpen(j, k) ? (Own(r, j, k) * KeptShare(j, amount)) + (rise * money) : Own(r, j, k))];
    }

    /// <summary>Drops grants that are too small, and trims those that are too far above a neighbour.</summary>
    private double[] Steadied(int j, double[] row)
    {
        Programme programme = scenario.Programmes[j];
        double growth = 1 + scenario.Grants!.MaxChangeOf(programme);
        int[] open = [.. Enumerable.Range(0, row.Length).Where(k => IsOpen(j, k))];
        foreach (int k in open)
            row[k] = row[k] < Math.Max(step / 2, programme.MinGrant) ? 0 : row[k];
        foreach (int k in open.Concat(Enumerable.Reverse(open)))
            row[k] = Math.Min(row[k], Math.Min(Ceiling(k - 1), Ceiling(k + 1)));
        return row;

        double Ceiling(int neighbour) => row.ElementAtOrDefault(neighbour) > 0 ? (growth * row[neighbour]) + step : double.PositiveInfinity;
    }

    /// <summary>The least share of what any budget leaves, were that spread evenly over all that it covers.</summary>
    private double Spare(int place, int period) => plan.Limits
        .Where(limit => limit.Spend is { Relation: Relation.AtMost, Programme: null } cap && LaneTally.Covers(cap, place, period))
        .Select(limit => Math.Max(0, limit.Bound - limit.Value) / CellsUnder(limit.Spend!))
        .DefaultIfEmpty(GrantSizes.Typical(scenario)).Min();

    private int CellsUnder(SpendLimit cap) => (cap.Last - cap.First + 1) * (cap.Region is null ? plan.Policies.Count : 1);

    private double[][] ByPlaceAndPeriod(Func<int, int, double> value) =>
        [.. plan.Policies.Select((_, r) => Enumerable.Range(0, scenario.Periods).Select(k => value(r, k)).ToArray())];

    private Policy[] Policies(Func<int, int, IReadOnlyList<double>> row) =>
        [.. plan.Policies.Select((_, r) => Policy.OfSchedule(scenario, [.. scenario.Programmes.Select((_, j) => row(r, j))]))];
}

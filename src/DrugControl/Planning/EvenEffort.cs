using DrugControl.Dynamics;
using DrugControl.Modeling;
using DrugControl.Numerics;
using DrugControl.Planning.Regions;

namespace DrugControl.Planning;

/// <summary>
/// The naive plan to beat: every control at the same constant share of its range, the highest that the budgets allow. It pays
/// set-up costs and honours committed periods, but may break earmarks, constraints and schedule rules. With grants, every programme gets
/// the same steady amount, shared among regions by population, and <see cref="Share"/> is that of the budget which they take together.
/// </summary>
internal sealed record EvenEffort(double Share, Run Run)
{
    public const string Name = "Even effort";

    private const int ScanSteps = 4, ShareHalvings = 12;

    // Of the share, and of the spend as a share of the budget: about the accuracy of a simulation.
    private const double Precision = 1e-9;

    // False position gives way to bisection after the first count, in case spending jumps; the second is enough to reach the precision.
    private const int FalsePositionSteps = 12, MostSteps = 60;

    // Spending the budget exactly is allowed, and rounding of this share must not turn that into an overrun.
    private const double Rounding = 1e-13;

    // Any spend breaches a budget of 0 without limit, which interpolation cannot use.
    private const double LargestBreach = 1e6;

    /// <summary>False when the budgets allow no share at all.</summary>
    public bool IsAffordable => Overrun() <= Precision;

    /// <summary>Null where there is no budget. If even a share of 0 costs too much, that is what is returned.</summary>
    /// <exception cref="NoAnswerException">The model diverges.</exception>
    public static EvenEffort? Find(Scenario scenario, CancellationToken cancellation = default)
    {
        if (scenario.Budget.Available is null)
            return null;

        if (scenario.Grants is not null)
            return OfGrants(scenario, cancellation);

        // Spending need not rise with the share, so the scan comes down from the top.
        EvenEffort low = At(1), high = low;
        for (int step = ScanSteps - 1; step >= 0 && low.Overrun() > 0; step--)
            (high, low) = (low, At((double)step / ScanSteps));
        if (low.Share == 1 || low.Overrun() > 0)
            return low;

        // False position, with the Illinois halving so that both ends move (Dowell and Jarratt, BIT, 1971).
        double below = low.Overrun(), above = high.Overrun();
        for (int i = 0, side = 0; i < MostSteps && low.Overrun() < -Precision && high.Share - low.Share > Precision; i++)
        {
            double guess = i < FalsePositionSteps ? Math.Clamp(below / (below - above), Precision, 1 - Precision) : 0.5;
            EvenEffort next = At(double.Lerp(low.Share, high.Share, guess));
            if (next.Overrun() > 0)
                (high, above, below, side) = (next, next.Overrun(), side > 0 ? below / 2 : below, 1);
            else
                (low, below, above, side) = (next, next.Overrun(), side < 0 ? above / 2 : above, -1);
        }

        return low;

        EvenEffort At(double share) =>
            new(share, Simulator.Simulate(
                scenario, Policy.OfSchedule(scenario, Held(scenario, p => double.Lerp(p.Min, p.Max, share))), cancellation));
    }

    /// <summary>Spending is then a matter of arithmetic, so only the answer is simulated.</summary>
    private static EvenEffort OfGrants(Scenario scenario, CancellationToken cancellation)
    {
        int places = Math.Max(1, scenario.Regions.Count);
        double[] parts = (places > 1 ? PopulationShares.Of(scenario) : null) ?? [.. Enumerable.Repeat(1.0 / places, places)];
        double step = GrantSizes.StepOf(scenario),
            whole = scenario.Budget.Available!.Value / scenario.Periods / Math.Max(1, scenario.Programmes.Count(p => p.Max > 0));
        SpendLimit[] caps = [.. ScenarioSystem.Of(scenario).SpendLimits.Where(
            limit => limit is { Relation: Relation.AtMost, Kind: not SpendLimitKind.Earmark })];
        double share = IsWithin(1) ? 1 : Bisection.Narrow(1, 0, IsWithin, ShareHalvings).Holds;
        return new(share,
            Simulator.Simulate(scenario, [.. parts.Select(part => Policy.OfSchedule(scenario, Amounts(share * part)))], cancellation));

        double[][] Amounts(double part) => Held(scenario, p => p.Max > 0 ? step * Math.Floor((part * whole / step) + Precision) : 0);

        bool IsWithin(double trial)
        {
            double[][] spent = [.. parts.Select(part => Amounts(trial * part)).Select(rows => Enumerable.Range(0, scenario.Periods)
                .Select(k => scenario.Programmes.Zip(rows, (p, row) => row[k] + (p.SetupDue(row, k) * scenario.PriceIndex(k))).Sum())
                .ToArray())];
            return Array.TrueForAll(caps, cap =>
                (cap.Region is { } r ? [spent[r]] : spent).Sum(own => own[cap.First..(cap.Last + 1)].Sum()) <= cap.Amount * (1 + Rounding));
        }
    }

    private static double[][] Held(Scenario scenario, Func<Programme, double> setting) =>
        [.. scenario.Programmes.Select(p => p.FixedOr(setting(p), scenario.Periods))];

    private double Overrun() => Run.Limits
        .Where(limit => limit is { Relation: Relation.AtMost, Spend.Kind: not SpendLimitKind.Earmark })
        .Max(limit => Math.Min(limit.Breach, LargestBreach)) - Rounding;
}

using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;
using DrugControl.Numerics;

namespace DrugControl.Economics;

/// <summary>Sets strategies side by side: dominance, ICERs along the frontier, and a recommendation.</summary>
public static class StrategyComparer
{
    // A breach below this share would not show in four digits.
    private const double SlightBreach = 1e-3;

    /// <summary>Compares no intervention with the scenario's strategies or, where it lists none, the default ones.</summary>
    /// <exception cref="InputException">There are too many controls for their combinations, or the reference is unknown.</exception>
    /// <exception cref="NoAnswerException">The model diverges with no intervention, so that no effect can be measured.</exception>
    public static Comparison Compare(Scenario scenario, CompareOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new CompareOptions();
        scenario = options.Reference is null ? scenario : scenario with { Reference = options.Reference };
        IReadOnlyList<Strategy> strategies = StrategyList.Of(scenario, options.Combinations);

        // A mistyped name is refused before the solving, not after it.
        if (scenario.Reference is { } reference)
            StrategyList.ReferenceAmong([.. strategies.Select(strategy => strategy.Name)], reference);
        var resolved = new ResolvedStrategy[strategies.Count];
        resolved[0] = StrategyResolver.Resolve(scenario, strategies[0], cancellation);

        // The last strategies tend to be the largest, and so start first.
        int taken = strategies.Count, done = 1;
        Cores.For(strategies.Count - 1, _ =>
        {
            int i = Interlocked.Decrement(ref taken);
            resolved[i] = StrategyResolver.TryResolve(scenario, strategies[i], null, cancellation);
            options.Progress?.Invoke(
                FormattableString.Invariant($"Comparing: {Interlocked.Increment(ref done)} of {strategies.Count} strategies"));
        }, cancellation);
        WarmRestarts.Improve(scenario, resolved, cancellation);
        return Rank(scenario, resolved);
    }

    /// <summary>Compares costs and effects from elsewhere. With a value for a unit of effect, it gives net benefits and recommends.</summary>
    /// <exception cref="InputException">A name is repeated, or a number is not finite.</exception>
    public static Comparison CompareTable(IEnumerable<(string Name, double Cost, double Effect)> strategies, double? value = null)
    {
        ComparedStrategy[] rows =
            [.. strategies.Select(s => new ComparedStrategy(s.Name, s.Cost, s.Effect) { ExtraCost = s.Cost, CanBeRecommended = true })];
        if (rows.CountBy(row => row.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw new InputException($"Two strategies are called '{repeated}'.", "Give each its own name.");
        if (Array.Find(rows, row => !double.IsFinite(row.Cost + row.Effect)) is { } undefined)
            throw new InputException($"The cost or effect of '{undefined.Name}' is not a finite number.", "Give both as numbers.");
        return Ranking.Of(rows, [.. rows.Select(row => CostEffect.Exact(row.Cost, row.Effect))], NetBenefitAt(value));
    }

    /// <summary>The objective of a table's comparison.</summary>
    internal static Objective? NetBenefitAt(double? value) => value switch
    {
        null => null,
        >= 0 and <= 1e100 => new Objective { StatedValue = value },
        _ => throw new InputException(
            $"The value of a unit of effect cannot be {Numbers.Text(value.Value)}.", "Give an amount of money, 0 or more."),
    };

    /// <summary>No intervention comes first.</summary>
    internal static Comparison Rank(Scenario scenario, IReadOnlyList<ResolvedStrategy> resolved)
    {
        ComparedStrategy[] rows = [.. resolved.Select(strategy => Row(scenario, strategy, resolved[0].Run!))];
        int idle = IdleAmong(scenario, rows);

        // Floors on spending force money out, but do not make the first use of it efficient: that is still judged against none.
        bool isOrigin = rows[idle].Run!.Limits.All(limit => limit.IsKept || limit.Spend?.Relation == Relation.AtLeast);
        Comparison ranked = Ranking.Of(rows, NoiseFloor.Points(rows), scenario.Objective, isOrigin ? idle : null);
        return (ranked with { Scenario = scenario }).Against(scenario.Reference ?? rows[idle].Name);
    }

    /// <summary>The position of the strategy that spends no new money.</summary>
    internal static int IdleAmong(Scenario scenario, IReadOnlyList<ComparedStrategy> rows) => Strategy.Commitments(scenario) is null ? 0
        : rows.Index().FirstOrDefault(row => row.Item.Run is not null && StrategyList.IsNamed(row.Item.Name, Strategy.CommitmentsName)).Index;

    private static ComparedStrategy Row(Scenario scenario, ResolvedStrategy resolved, Run baseline)
    {
        string name = resolved.Strategy.Name;
        if (resolved.Run is not { } run)
        {
            return new ComparedStrategy(name, double.NaN, double.NaN)
            {
                Resolved = resolved,
                ExtraCost = double.NaN,
                Status = StrategyStatus.NoAnswer,
                Reason = resolved.Failure!,
            };
        }

        var row = new ComparedStrategy(name, run.Cost, baseline.Burden - run.Burden)
        {
            Label = StrategyLabel.Of(scenario, resolved.Strategy, run),
            Resolved = resolved,
            ExtraCost = run.Cost - baseline.Cost,
        };
        bool isYardstick = StrategyList.IsEvenEffort(resolved.Strategy);
        string[] broken = [.. BrokenLimits(scenario, run), .. isYardstick ? [] : resolved.BrokenRules];
        if (broken.Length > 0)
            return row with { Status = StrategyStatus.OverLimit, Reason = $"breaks {Listed(broken)}" };
        if (scenario.HasScheduleRules && resolved.Uses(SettingKind.Optimal))
            return row with { Status = StrategyStatus.Ideal, Reason = "its continuous controls ignore the schedule rules" };
        return resolved.BrokenRules.Count > 0
            ? row with { Reason = $"a yardstick only, since it breaks {Listed(resolved.BrokenRules)}" }
            : row with { CanBeRecommended = true };
    }

    /// <summary>Each budget, earmark or constraint that a run breaks, with the figure reached and the bound.</summary>
    internal static IEnumerable<string> BrokenLimits(Scenario scenario, Run run) =>
        from limit in run.Limits
        where !limit.IsKept
        let currency = limit.Spend is null ? "" : scenario.Currency
        let digits = Math.Abs(limit.Breach) < SlightBreach ? 8 : 4
        select $"{limit.Name} ({Numbers.Money(limit.Value, currency, digits)} against {Numbers.Money(limit.Bound, currency, digits)})";

    private static string Listed(IReadOnlyList<string> items) =>
        string.Join("; ", items.Take(2)) + (items.Count > 2 ? FormattableString.Invariant($"; and {items.Count - 2} more") : "");
}

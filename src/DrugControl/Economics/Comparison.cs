using DrugControl.Dynamics;
using DrugControl.Input;
using DrugControl.Modeling;

namespace DrugControl.Economics;

/// <summary>Strategies side by side, with the frontier and the recommendation.</summary>
public sealed record Comparison
{
    internal Comparison(IReadOnlyList<ComparedStrategy> strategies) => Strategies = strategies;

    /// <summary>In the order given. A scenario's list starts with no intervention.</summary>
    public IReadOnlyList<ComparedStrategy> Strategies { get; }

    /// <summary>The strategy within the limits that has the lowest objective. Null if there is none, or for a table with no value.</summary>
    public ComparedStrategy? Recommended { get; internal init; }

    /// <summary>
    /// The strategy that increments are measured from: the one that was named, or else the existing commitments, or else no
    /// intervention. Null for a table, unless one was named.
    /// </summary>
    public ComparedStrategy? Reference => Strategies.FirstOrDefault(s => s.Name == ReferenceName);

    /// <summary>Others that are as good as the recommended one, to within numerical accuracy.</summary>
    public IReadOnlyList<ComparedStrategy> Ties { get; internal init; } = [];

    /// <summary>The strategies on the frontier, from the least effective to the most.</summary>
    public IReadOnlyList<ComparedStrategy> Frontier =>
        [.. Strategies.Where(s => s.Status == StrategyStatus.Frontier).OrderBy(s => s.Effect)];

    /// <summary>Whole sentences that qualify the recommendation.</summary>
    public IReadOnlyList<string> Warnings =>
    [
        .. Strategies.Where(s => s.Resolved?.FailureReason == NoAnswerReason.NotConverged)
            .Select(s => $"The solver did not finish '{s.Name}', which may be better than the strategies that have an answer."),
        .. Strategies.Where(s => s.Resolved?.Optimum is { IsOnlyLocal: true })
            .Select(s => $"'{s.Name}' is only a local optimum: quite different levels may do better."),
    ];

    /// <summary>Null for a table.</summary>
    internal Scenario? Scenario { get; init; }

    /// <summary>The money per unit of effect that net benefits use; null where they are not shown.</summary>
    internal double? Value { get; init; }

    /// <summary>The best strategy that could be recommended and does not tie with the recommended one.</summary>
    internal ComparedStrategy? RunnerUp { get; init; }

    /// <summary>No intervention; null for a table.</summary>
    internal ComparedStrategy? Baseline => Scenario is null ? null : Strategies[0];

    /// <summary>The strategy that spends no new money: the existing commitments, or else no intervention. Null for a table.</summary>
    internal ComparedStrategy? Idle => Scenario is null ? null : Strategies[StrategyComparer.IdleAmong(Scenario, Strategies)];

    internal string? ReferenceName { get; init; }

    /// <summary>Whether there is a reference other than no intervention, so that increments differ from effects.</summary>
    internal bool HasOwnReference => ReferenceName != Baseline?.Name;

    /// <summary>The same comparison, measured from the named strategy if there is a name.</summary>
    /// <exception cref="InputException">No strategy has that name, or it has no answer.</exception>
    internal Comparison Against(string? name)
    {
        if (name is null)
            return this;
        Comparison measured = this with { ReferenceName = StrategyList.ReferenceAmong([.. Strategies.Select(s => s.Name)], name) };
        return measured.Reference!.Status != StrategyStatus.NoAnswer ? measured : throw new InputException(
            $"The reference, {Wording.Quote(name)}, has no answer to measure from: {measured.Reference.Reason}", "Name another strategy.");
    }
}
